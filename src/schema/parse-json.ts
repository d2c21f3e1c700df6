import { isObject } from '../errors/brands.js';
import { collationName, COLLATIONS_KEY } from './collation.js';
import type { DataType, Struct, StructField } from './data-type.js';
import { readJson, withMember } from './json-text.js';
import { parseLeaf } from './parse-ddl.js';
import { checkDepth, childPath, nodeCounter, reject } from './validate.js';

/** Where a type stands: in the schema, for errors, and in its field, whose metadata has the collations. */
interface Place {
  readonly path: string;
  readonly depth: number;
  readonly key: string;
  readonly collations: Record<string, unknown>;
}

function readLeaf(name: string, { path, key, collations }: Place): DataType {
  let type;
  try {
    // Spark 2 called void "null".
    type = parseLeaf(name === 'null' ? 'void' : name);
  } catch {
    reject(path, 'a supported Spark type', name);
  }
  if (!Object.hasOwn(collations, key)) return type;
  if (type.kind !== 'string') reject(path, 'a string, as it has a collation', name);
  const stored = collations[key];
  const collation = typeof stored === 'string' ? collationName(stored.replace(/^\w+\./, '')) : undefined;
  return { ...type, collation: collation ?? reject(path, 'a collation', stored) };
}

/** Reads Spark's JSON for a struct, as text or already parsed. The flags are left to `validateFields`. */
export function parseJson(input: unknown): Struct {
  const countNode = nodeCounter();

  function readField(json: unknown, parent: Place): StructField {
    if (!isObject(json) || typeof json.name !== 'string') reject(parent.path, 'a field with a name', json);
    const { name, nullable = true, metadata: stored = {} } = json;
    const path = childPath(parent.path, name);
    if (!isObject(stored)) reject(path, 'a metadata object', stored);
    const { [COLLATIONS_KEY]: collations = {} } = stored;
    if (!isObject(collations)) reject(path, 'an object of collations', collations);
    countNode();
    const dataType = readType(json.type, { path, depth: parent.depth + 1, key: name, collations });
    const field = { name, dataType, nullable: nullable as boolean };
    const metadata = withMember(stored, COLLATIONS_KEY, undefined);
    return Object.keys(metadata).length === 0 ? field : { ...field, metadata };
  }

  function readMember(json: unknown, { path, depth, key, collations }: Place, step: string): DataType {
    countNode();
    return readType(json, {
      path: childPath(path, step),
      depth: depth + 1,
      key: `${key}.${step}`,
      collations,
    });
  }

  function readType(json: unknown, place: Place): DataType {
    while (isObject(json) && json.type === 'udt') {
      countNode();
      json = json.sqlType;
    }
    if (typeof json === 'string') return readLeaf(json, place);
    if (!isObject(json)) reject(place.path, 'a data type', json);
    checkDepth(place.depth);
    switch (json.type) {
      case 'struct':
        if (!Array.isArray(json.fields)) reject(place.path, 'an array of fields', json.fields);
        return { kind: 'struct', fields: json.fields.map((field) => readField(field, place)) };
      case 'array':
        return {
          kind: 'array',
          elementType: readMember(json.elementType, place, 'element'),
          containsNull: json.containsNull as boolean,
        };
      case 'map':
        return {
          kind: 'map',
          keyType: readMember(json.keyType, place, 'key'),
          valueType: readMember(json.valueType, place, 'value'),
          valueContainsNull: json.valueContainsNull as boolean,
        };
      default:
        return reject(place.path, 'a type of struct, array, map or udt', json.type);
    }
  }

  const json = typeof input === 'string' ? readJson(input) : input;
  const type = readType(json, { path: '', depth: 1, key: '', collations: {} });
  return type.kind === 'struct' ? type : reject('', 'a struct', type.kind);
}
