import { InputError, locating } from "../../../../symbolic/errors.js";
import { checkChoice } from "../../../../symbolic/numeric/checked-numbers.js";
import { quoted } from "../../../recipe/suggest.js";
import type { ColumnOptions } from "./columns.js";
import type { DecimalMark } from "./numerals.js";
import { unpacked } from "./packed.js";
import { checkedPart, checkSampleCount, type PackedFile, type Part, type SampleFile } from "./part.js";
import { readTable } from "./table.js";
import { samplesInTable } from "./text-samples.js";
import { isSound, readWav, type Recording } from "./wav.js";

export interface SampleFileOptions extends ColumnOptions, Partial<Part> {
  /** The name that errors show. */
  readonly file?: string;
  /** Needed only where the file could be read both ways. */
  readonly decimal?: DecimalMark;
}

const SIDES = ["left", "right"];

function channelOf(key: string | number, { channels }: Recording): number {
  const name = String(key).trim().toLowerCase();
  const number = SIDES.includes(name) ? SIDES.indexOf(name) + 1 : Number(name);
  if (Number.isInteger(number) && number >= 1 && number <= channels) return number - 1;
  throw new InputError(`there is no channel ${quoted(name)}; they are numbered from 1 to ${channels}`);
}

function samplesInRecording(sound: Recording, { skip, every, count }: Part, options: ColumnOptions): PackedFile {
  const length = Math.min(count, Math.max(0, Math.ceil((sound.frames - skip) / every)));
  checkSampleCount(length);
  const real = channelOf(options.column ?? 1, sound);
  const imaginary = options.imaginary === undefined ? undefined : channelOf(options.imaginary, sound);
  const samples = { re: new Float64Array(length), im: new Float64Array(length) };
  for (let k = 0; k < length; k++) {
    samples.re[k] = sound.sampleAt(skip + k * every, real);
    if (imaginary !== undefined) samples.im[k] = sound.sampleAt(skip + k * every, imaginary);
  }
  const source = imaginary === undefined ? `channel ${real + 1}` : `channels ${real + 1} and ${imaginary + 1}`;
  return {
    samples,
    spacing: every / sound.rate,
    description: `${length} samples from ${source} of ${sound.channels}, ${sound.encoding} at ${sound.rate} Hz`,
  };
}

/** Equally spaced samples from a WAV file's bytes, or from a CSV or plain text file as a person or a spreadsheet saved it. */
export function readSamples(content: string | Uint8Array, options: SampleFileOptions = {}): SampleFile {
  const file = readPackedSamples(content, options);
  return { ...file, samples: unpacked(file.samples) };
}

export function readPackedSamples(content: string | Uint8Array, options: SampleFileOptions): PackedFile {
  const { file } = options;
  const part = checkedPart(options);
  const decimal = options.decimal && checkChoice<DecimalMark>(options.decimal, ["point", "comma"], "decimal");
  return locating({ file }, () =>
    typeof content !== "string" && isSound(content)
      ? samplesInRecording(readWav(content), part, options)
      : samplesInTable(readTable(content, file, decimal), part, options),
  );
}
