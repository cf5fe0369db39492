/** A tag's range, and how the logic solver shows its current. */
import { Decimal, readStored } from "./decimals.ts";
import type { Parameters } from "./shapes.ts";

const RANGE = ["range_low", "range_high"] as const;
const SIS_SCALE = ["sis_raw_low", "sis_ma_low", "sis_raw_high", "sis_ma_high"] as const;
const ENDS = [RANGE, ["sis_raw_low", "sis_raw_high"], ["sis_ma_low", "sis_ma_high"]] as const;

/** Names of the range and scaling parameters that are absent, or that leave no span. */
export function unusableScaleParameters(parameters: Parameters): string[] {
  const needed = SIS_SCALE.some((name) => name in parameters) ? [...RANGE, ...SIS_SCALE] : [...RANGE];
  const absent = needed.filter((name) => readStored(parameters[name]) === null);
  if (absent.length) return absent;
  const isFlat = ([low, high]: (typeof ENDS)[number]) =>
    readStored(parameters[low])?.eq(`${parameters[high]}`);
  return ENDS.filter(isFlat).map(([, high]) => high);
}

/** For parameters in which `unusableScaleParameters` finds nothing. */
export class Scale {
  readonly low: Decimal;
  readonly high: Decimal;
  readonly takesRoot: boolean;
  /** Null when the SIS shows engineering units. */
  readonly counts: { rawLow: Decimal; maLow: Decimal; rawSpan: Decimal; maSpan: Decimal } | null;

  constructor(parameters: Parameters) {
    const read = (name: string) => Decimal(`${parameters[name]}`);
    this.low = read("range_low");
    this.high = read("range_high");
    this.takesRoot = parameters.transfer === "sqrt";
    this.counts =
      "sis_raw_low" in parameters
        ? {
            rawLow: read("sis_raw_low"),
            maLow: read("sis_ma_low"),
            rawSpan: read("sis_raw_high").minus(read("sis_raw_low")),
            maSpan: read("sis_ma_high").minus(read("sis_ma_low")),
          }
        : null;
  }

  /** Negative for a reversed range. */
  get rise(): Decimal {
    return this.high.minus(this.low);
  }

  valueFromMa(ma: Decimal): Decimal {
    return this.low.plus(ma.minus(4).times(this.rise).div(16));
  }

  valueFromSis(sis: Decimal): Decimal {
    if (!this.counts) return sis;
    const { rawLow, maLow, rawSpan, maSpan } = this.counts;
    return this.valueFromMa(maLow.plus(sis.minus(rawLow).times(maSpan).div(rawSpan)));
  }

  maFromValue(value: Decimal): Decimal {
    return value.minus(this.low).times(16).div(this.rise).plus(4);
  }

  sisFromValue(value: Decimal): Decimal {
    if (!this.counts) return value;
    const { rawLow, maLow, rawSpan, maSpan } = this.counts;
    return rawLow.plus(this.maFromValue(value).minus(maLow).times(rawSpan).div(maSpan));
  }

  /** What a perfect loop would show; null below the range of a root-taking transmitter. */
  idealValue(reference: Decimal): Decimal | null {
    if (!this.takesRoot) return reference;
    const fraction = reference.minus(this.low).div(this.rise);
    return fraction.lt(0) ? null : this.low.plus(fraction.sqrt().times(this.rise));
  }

  percentOfSpan(error: Decimal): Decimal {
    return error.times(100).div(this.rise.abs());
  }
}
