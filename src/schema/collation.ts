import type { DataType } from './data-type.js';

/** UTF8_BINARY, UTF8_LCASE, UNICODE, or a language with an optional script and country; then the options. */
const COLLATION =
  /^(?:(UTF8_BINARY|UTF8_LCASE)(?=(?:_RTRIM)?$)|(UNICODE)|([A-Z]{2,3})(_[A-Z]{4})?(_[A-Z]{3})?)((?:_[CA][SI]|_RTRIM)*)$/;

/** The options that differ from the default, in the order in which Spark prints them. */
const OPTIONS = ['_CI', '_AI', '_RTRIM'];

/**
 * A collation's name as Spark spells it (`DE_ai_ci` is `de_CI_AI`), or undefined if it has the wrong form.
 * Which locales exist depends on the ICU inside Spark, so any well-formed one passes.
 */
export function collationName(text: string): string | undefined {
  const match = COLLATION.exec(text.toUpperCase());
  if (match === null) return undefined;
  const [, utf8, unicode, language = '', script = '', country = '', options = ''] = match;
  const locale = language.toLowerCase() + script.slice(0, 2) + script.slice(2).toLowerCase() + country;
  return (utf8 ?? unicode ?? locale) + OPTIONS.filter((option) => options.includes(option)).join('');
}

/** The key of a field's metadata under which Spark's JSON keeps the collations of the strings in it. */
export const COLLATIONS_KEY = '__COLLATIONS';

/** Whether it is text that is not ordered and compared by its bytes. */
export const isCollated = (type: DataType): boolean =>
  type.kind === 'string' && (type.collation ?? 'UTF8_BINARY') !== 'UTF8_BINARY';
