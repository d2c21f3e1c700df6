import type { DataType } from './data-type.js';

export const INTEGERS: readonly string[] = ['byte', 'short', 'integer', 'long'];

export const isInteger = ({ kind }: DataType): boolean => INTEGERS.includes(kind);

export const isFloating = ({ kind }: DataType): boolean => kind === 'float' || kind === 'double';

export const isNumeric = (type: DataType): boolean =>
  isInteger(type) || isFloating(type) || type.kind === 'decimal';
