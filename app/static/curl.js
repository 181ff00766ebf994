// A request as a command for a POSIX shell.

const LONGEST_INLINE = 8000;
export const ROWS_FILE = "rows.txt";

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Whether the command reads pasted rows from `ROWS_FILE`, as they are too many to show. */
export const needsRowsFile = ({ body }) => typeof body === "string" && body.length > LONGEST_INLINE;

export function curlCommand(request, withKey) {
  const { route, options, body } = request;
  const url = new URL(`.${route}/file`, document.baseURI);
  url.search = String(new URLSearchParams(options)).replaceAll("%3A", ":");
  const key = withKey ? ' -H "X-API-Key: $UKP_API_KEY"' : "";
  const curl = (source) => `curl${key} --data-binary ${source} \\\n  ${quoted(url.href)}`;
  if (body instanceof File) return curl(quoted(`@./${body.name}`));
  if (needsRowsFile(request)) return curl(`@${ROWS_FILE}`);
  // A terminal may take a pasted tab as a request for completion.
  return `printf '%b' ${quoted(body.replaceAll("\\", "\\\\").replaceAll("\t", "\\t"))} | ${curl("@-")}`;
}
