import { CannotCheck } from "../faults.ts";
import { grouped } from "../text.ts";

/**
 * Counts what `JSON.parse` would build, before it does, so that a text costs time and memory in proportion to its
 * length. Every valid problem and outcome is within these limits. docs/limits.md lists them.
 */

export const MAX_DEPTH = 32;
/** The largest placement has 6,100,005 objects and lists, and the largest panel about 16,000,000 values. */
const MAX_CONTAINERS = 6_500_000;
const MAX_VALUES = 17_000_000;
const MAX_FIELDS = 1_000;
/**
 * A layout is the names of an object's first so many fields, in order. JavaScript engines describe each layout once,
 * at a great cost, and expect many objects to share it. An honest document has a few dozen.
 */
const MAX_LAYOUTS = 1_024;
/**
 * Engines keep some fields outside any layout, at many times the usual cost: those of a very wide object, and those
 * whose names are numbers. An honest document has none.
 */
const MAX_UNUSUAL_FIELDS = 10_000;
const USUAL_WIDTH = 100;
/** A text up to this long is harmless whatever it holds. */
const SHORT = 65_536;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;

export function tooDeep(): CannotCheck {
  return new CannotCheck("too-deep", `The JSON is nested more than ${MAX_DEPTH} deep.`);
}

function tooMany(limit: number, what: string): CannotCheck {
  return new CannotCheck("too-large", `The JSON has more than ${grouped(limit)} ${what}.`);
}

interface Layout {
  /** Its last field's name, with its quotation marks. */
  readonly name: string;
  readonly width: number;
  readonly isUnusual: boolean;
  /** The layouts with one more field, and the one of them that was met last, which is nearly always met next. */
  readonly longer: Map<string, Layout>;
  likely: Layout | null;
}

/** The layouts of one text. */
class Layouts {
  readonly empty: Layout = { name: "", width: 0, isUnusual: false, longer: new Map(), likely: null };
  private count = 0;
  private unusualFields = 0;

  /** The layout with one more field, whose name stands in `text` from `start` up to `end`. */
  extend(layout: Layout, text: string, start: number, end: number): Layout {
    if (!layout.likely || !text.startsWith(layout.likely.name, start)) {
      const name = text.slice(start, end);
      layout.likely = layout.longer.get(name) ?? this.add(layout, name);
    }
    if (layout.likely.isUnusual && ++this.unusualFields > MAX_UNUSUAL_FIELDS) {
      throw tooMany(MAX_UNUSUAL_FIELDS, `fields whose names start with a digit, or that follow ${USUAL_WIDTH} others`);
    }
    return layout.likely;
  }

  private add(layout: Layout, name: string): Layout {
    const width = layout.width + 1;
    if (width > MAX_FIELDS) throw tooMany(MAX_FIELDS, "fields in one object");
    if (++this.count > MAX_LAYOUTS) throw tooMany(MAX_LAYOUTS, "different runs of field names");
    // A digit may be spelled as an escape.
    const isUnusual = width > USUAL_WIDTH || /^"(\d|\\u003\d)/.test(name);
    const added: Layout = { name, width, isUnusual, longer: new Map(), likely: null };
    layout.longer.set(name, added);
    return added;
  }
}

/** Throws CannotCheck if the text is past a limit. Whether it is JSON at all is left to the parser. */
export function requireModestJson(text: string): void {
  if (text.length <= SHORT) return;
  const layouts = new Layouts();
  /** For each depth, the layout so far of the object that is open there. */
  const open = [layouts.empty];
  let [depth, containers, values, stringStart, stringEnd] = [0, 0, 0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      stringStart = at;
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
      stringEnd = at + 1;
    } else if (code === COMMA) {
      if (++values > MAX_VALUES) throw tooMany(MAX_VALUES, "values");
    } else if (code === COLON) {
      if (stringStart === stringEnd) return; // A colon without a name before it: the parser stops here.
      open[depth] = layouts.extend(open[depth] as Layout, text, stringStart, stringEnd);
      stringStart = stringEnd;
    } else if (code === OPEN_OBJECT || code === OPEN_LIST) {
      if (++depth > MAX_DEPTH) throw tooDeep();
      if (++containers > MAX_CONTAINERS) throw tooMany(MAX_CONTAINERS, "objects and lists");
      open[depth] = layouts.empty;
    } else if ((code === CLOSE_OBJECT || code === CLOSE_LIST) && --depth <= 0) return; // The parser stops here too.
  }
}
