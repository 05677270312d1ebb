// Only colour depends on this. What is a variable, the compiler says.

export type Style = "" | "comment" | "string" | "number" | "keyword" | "type";

/** `start` and `end` count UTF-16 units within the line. */
export interface Span {
  start: number;
  end: number;
  style: Style;
}

const wordSet = (text: string) => new Set(text.split(/\s+/));
const keywords = wordSet(`ABSTRACT ACTION AND ARRAY AT BY CASE CLASS CONFIGURATION CONSTANT CONTINUE DO ELSE ELSIF EXIT
  EXTENDS FINAL FOR FROM FUNCTION FUNCTION_BLOCK IF IMPLEMENTS INITIAL_STEP INTERFACE METHOD MOD NAMESPACE NOT OF ON OR
  OVERRIDE PERSISTENT POINTER PRIVATE PROGRAM PROPERTY PROTECTED PUBLIC REF_TO REFERENCE REPEAT RESOURCE RETAIN RETURN
  STEP STRUCT SUPER TASK THEN THIS TO TRANSITION TYPE UNION UNTIL USING VAR VAR_ACCESS VAR_CONFIG VAR_EXTERNAL VAR_GLOBAL
  VAR_IN_OUT VAR_INPUT VAR_OUTPUT VAR_TEMP WHILE WITH XOR`);
const types = wordSet(`BOOL BYTE WORD DWORD LWORD SINT INT DINT LINT USINT UINT UDINT ULINT REAL LREAL TIME LTIME DATE
  LDATE TOD LTOD TIME_OF_DAY DT LDT DATE_AND_TIME STRING WSTRING CHAR WCHAR`);

const token = /\(\*|\/\*|\/\/.*|\{[^}]*\}|'(?:\$.|[^'$])*'|"(?:\$.|[^"$])*"|\w+#[\w.#]*|%[\w.*]+|\d+(?:\.\d+)?\w*|\w+/g;

function styleOf(text: string): Style {
  const word = text.toUpperCase();
  if (/^[/{]/.test(word)) {
    return "comment";
  }
  if (/^['"]/.test(word)) {
    return "string";
  }
  if (/^[\d%]|#|^(TRUE|FALSE|NULL)$/.test(word)) {
    return "number";
  }
  return keywords.has(word.replace(/^END_/, "")) ? "keyword" : types.has(word) ? "type" : "";
}

/** The styled parts of a line, and what closes the comment that is open at its end. `closer` is that of the line above. */
function scan(line: string, closer: string): { spans: Span[]; closer: string } {
  const spans: Span[] = [];
  let [start, at] = [0, 0];
  while (at < line.length) {
    if (closer) {
      const end = line.indexOf(closer, at);
      at = end < 0 ? line.length : end + closer.length;
      closer = end < 0 ? closer : "";
      spans.push({ start, end: at, style: "comment" });
      continue;
    }
    token.lastIndex = at;
    const found = token.exec(line);
    if (!found) {
      break;
    }
    [start, at] = [found.index, token.lastIndex];
    closer = found[0] === "(*" ? "*)" : found[0] === "/*" ? "*/" : "";
    if (!closer || at === line.length) {
      spans.push({ start, end: at, style: closer ? "comment" : styleOf(found[0]) });
    }
  }
  return { spans, closer };
}

/** Gives the spans of a line by its index. It reads no further than it has been asked. */
export function highlighter(lines: readonly string[]): (index: number) => Span[] {
  const closers = [""];
  return (index) => {
    for (let above = closers.length - 1; above < index; above++) {
      closers.push(scan(lines[above] ?? "", closers[above] ?? "").closer);
    }
    return scan(lines[index] ?? "", closers[index] ?? "").spans;
  };
}
