import type { DataType, StructField } from './data-type.js';

/** A struct's fields, an array's element, or a map's key and value. */
export function membersOf(type: DataType): readonly StructField[] {
  if (type.kind === 'struct') return type.fields;
  if (type.kind === 'array')
    return [{ name: 'element', dataType: type.elementType, nullable: type.containsNull }];
  if (type.kind !== 'map') return [];
  return [
    { name: 'key', dataType: type.keyType, nullable: false },
    { name: 'value', dataType: type.valueType, nullable: type.valueContainsNull },
  ];
}

/** Whether the type, or any type inside it, passes the test. */
export const holds = (type: DataType, test: (type: DataType) => boolean): boolean =>
  test(type) || membersOf(type).some(({ dataType }) => holds(dataType, test));
