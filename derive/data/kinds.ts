import { KERNEL_KIND } from "./poles/kernel-kind.js";
import { SUM_OF_POLES_KIND } from "./poles/sum-kind.js";
import { RESPONSE_KIND } from "./response/response-kind.js";
import { SERIES_KIND } from "./series/series-kind.js";
import { SIGNAL_KIND } from "./signal/signal-kind.js";

export const DATA_KINDS = [SERIES_KIND, SIGNAL_KIND, RESPONSE_KIND, KERNEL_KIND, SUM_OF_POLES_KIND] as const;
