// A JSON object as the columns of a row.

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The library's `uses: { cpu: 2 }` as the column "uses.cpu". An empty object stays, since it clears what was there. */
export function flattened(fields: Fields): Fields {
  if (!isFields(fields.uses) && !isFields(fields.has) && !isFields(fields.tolerances)) return fields;
  return Object.fromEntries(
    Object.entries(fields).flatMap(([name, value]) => {
      if (!isFields(value) || !/^(uses|has|tolerances)$/.test(name) || Object.keys(value).length === 0)
        return [[name, value]];
      const amounts = Object.entries(value).filter(([, amount]) => typeof amount !== "boolean");
      return amounts.map(([member, amount]) => [`${name}.${member}`, amount]);
    }),
  );
}
