// The encoders that the manual recommends, pinned to the very files that its figures are for. Both have the MIT licence.
import type { EncoderIdentity } from "../../neural/pretrained/vectorSource";

export interface Recommended extends Required<EncoderIdentity> {
  megabytes: number;
  /** From docs/figures.md. */
  worth: string;
  /** Where its own measurements have chosen them. */
  layers?: number[];
}

export const FOR_ENGLISH: Recommended = {
  name: "FacebookAI/roberta-base",
  revision: "e2da8e2f811d1448a5b465c236feacd80ffbac7b",
  sha256: "5bde1d28afb363d0103324efeb5afc8b2b397fe5e04beabb9b1ef355255ade81",
  settingsSha256: "453cb141047d452fa07da57f5c2c91542f51aa29f380755a51a5a3eaa9f8b845",
  megabytes: 500,
  worth: "On English test corpora it raises F1 from 68 to 82 or more with 200 trees, and from 86 to 93 with 4,000.",
  layers: [4, 6],
};

export const FOR_OTHER_LANGUAGES: Recommended = {
  name: "FacebookAI/xlm-roberta-base",
  revision: "e73636d4f797dec63c3081bb6ed5c7b0bb3f2089",
  sha256: "6fd4797bc397c3b8b55d6bb5740366b57e6a3ce91c04c77f22aafc0c128e6feb",
  settingsSha256: "b7228db3664ecb1db3a72b849c7b49e55265db5e0191c17379b21ba5146cd0f8",
  megabytes: 1125,
  worth: "On Icelandic and Japanese test corpora it raises F1 by 2 to 5 points, and by 10 or more with 200 trees.",
};

export const RECOMMENDED = [FOR_ENGLISH, FOR_OTHER_LANGUAGES];
