import { strToU8, zipSync } from "fflate";
import { openJobs, readJobs } from "../../src/read/index.js";

/** Reads a file. `rows` holds each job as "id size grade". */
export async function read(source, options = {}) {
  const notices = [];
  const result = await readJobs(source, { name: "jobs", onNotice: (text) => notices.push(text), ...options });
  const rows = result.jobs.map(({ id, size, grade }) => `${id} ${size} ${grade}`);
  return { ...result, rows, sizes: result.jobs.map(({ size }) => size), notices };
}

/** The message with which a file is refused. */
export async function refusal(source, options) {
  const outcome = await read(source, options).catch((error) => error);
  if (outcome.name === "InputError") return outcome.message;
  throw outcome instanceof Error ? outcome : new Error(`read as ${JSON.stringify(outcome.rows)}`);
}

export async function* chunked(content, size) {
  for (let at = 0; at < content.length; at += size) yield content.slice(at, at + size);
}

/** All that a caller of `openJobs` sees, up to and including an error. */
export async function watch(source, options = {}) {
  const seen = { jobs: [], notices: [] };
  const stream = openJobs(source, { onNotice: (text) => seen.notices.push(text), ...options });
  try {
    for await (const batch of stream) {
      seen.unit ??= stream.info.unit ?? "none";
      seen.jobs.push(...batch);
    }
  } catch (error) {
    if (error.name !== "InputError") throw error;
    seen.error = error.message;
  }
  return seen;
}

/**
 * A cell is text, a number, a boolean, `{ raw }` for a number's saved text, `{ days }` for a number in the
 * workbook's format, or `{ xml }` for the rest of its element.
 */
function cellXml(cell, reference) {
  if (cell === null) return "";
  if (cell.xml) return `<c r="${reference}" ${cell.xml}</c>`;
  if (typeof cell === "string") return `<c r="${reference}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === "boolean") return `<c r="${reference}" t="b"><v>${Number(cell)}</v></c>`;
  return `<c r="${reference}" s="${cell.days ? 1 : 0}"><v>${cell.days ?? cell.raw ?? cell}</v></c>`;
}

function rowXml(cells, row) {
  const inner = cells.map((cell, at) => cellXml(cell, `${String.fromCharCode(65 + at)}${row + 1}`));
  return `<row r="${row + 1}">${inner.join("")}</row>`;
}

/** An xlsx file, from sheet names to their rows or to the XML of their rows. */
export function workbook(sheets, { format, merged = [], hidden, chart, strings = "" } = {}) {
  const each = (write) => Object.entries(sheets).map(([name, rows], at) => write(at + 1, name, rows));
  const schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${schema}/${type}" Target="${target}"/>`;
  const links = [
    ...each((n, name) =>
      link(`r${n}`, name === chart ? "chartsheet" : "worksheet", `worksheets/sheet${n}.xml`),
    ),
    link("t", "sharedStrings", "/xl/sharedStrings.xml"),
    link("s", "styles", "styles.xml"),
  ];
  const names = each(
    (n, name) =>
      `<sheet name="${name}" sheetId="${n}" r:id="r${n}" state="${name === hidden ? "hidden" : "visible"}"/>`,
  );
  const formats = `<numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts>`;
  const styles = `<cellXfs><xf numFmtId="0"/><xf numFmtId="${format ? 164 : 46}"/></cellXfs>`;
  const merges = `<mergeCells>${merged.map((range) => `<mergeCell ref="${range}"/>`).join("")}</mergeCells>`;
  const parts = [
    ["xl/workbook.xml", `<workbook xmlns:r="${schema}"><sheets>${names.join("")}</sheets></workbook>`],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${links.join("")}</Relationships>`],
    ["xl/styles.xml", `<styleSheet>${formats}${styles}</styleSheet>`],
    ["xl/sharedStrings.xml", `<sst>${strings}</sst>`],
    ...each((n, _name, rows) => [
      `xl/worksheets/sheet${n}.xml`,
      `<worksheet><sheetData>${Array.isArray(rows) ? rows.map(rowXml).join("") : rows}</sheetData>${merges}</worksheet>`,
    ]),
  ];
  return zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(xml)])));
}

/** Any reader's result, with its warnings apart from its other notices, and its jobs without their lines. */
export async function heard(reader, source, options = {}) {
  const [warnings, remarks] = [[], []];
  const listeners = { onWarning: (text) => warnings.push(text), onNotice: (text) => remarks.push(text) };
  const result = await reader(source, { ...listeners, ...options });
  return { ...result, jobs: result.jobs?.map(({ line: _, ...job }) => job), warnings, remarks };
}
