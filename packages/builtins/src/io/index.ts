import type { BuiltinGroup } from '../context.js';
import { defineCapture } from './capture.js';
import { defineCharacterIo } from './characters.js';
import { CONVENIENCES } from './conveniences.js';
import { defineEdinburgh } from './edinburgh.js';
import { defineFormat } from './format/format.js';
import { defineListing } from './listing.js';
import { defineOpen } from './open.js';
import { defineRead } from './read.js';
import { defineStreamControl } from './stream-control.js';
import { defineCharConversion, defineOperators } from './syntax-settings.js';
import { defineTime } from './time.js';
import { defineWrite } from './write.js';

export { Streams } from './streams.js';

/** Streams, reading and writing, `format/2` and listings. */
export const io: BuiltinGroup = (context) => {
  defineOpen(context);
  defineStreamControl(context);
  defineCharacterIo(context);
  defineEdinburgh(context);
  defineRead(context);
  defineWrite(context);
  defineOperators(context);
  defineCharConversion(context);
  defineFormat(context);
  defineCapture(context);
  defineListing(context);
  defineTime(context);
  for (const source of CONVENIENCES) context.library.add(source);
};
