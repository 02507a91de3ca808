/** The languages other than English, by language tag. `docs/translating.md` says how to add one. */

import type { Translation } from "./translator";

export const TRANSLATIONS: Record<string, Translation> = {};
