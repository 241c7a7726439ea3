// The list of file formats. Brackets are not read through it: they are the native syntax, in `../syntax`.
import { alpinoFormat } from "./alpino";
import { pennLayout, treePerLine } from "./brackets";
import { conll2012Format } from "./conll2012";
import { conlluInput } from "./conllu";
import { discbracketFormat } from "./discbracket";
import type { FileFormat } from "./format";
import { jsonFormat } from "./json";
import { latexFormat } from "./latex";
import { negraFormat } from "./negra";
import { sejongFormat } from "./sejong";
import { sinicaFormat } from "./sinica";
import { squareFormat } from "./square";
import { taggedFormat } from "./tagged";
import { runningText } from "./text/runningText";
import { tigerFormat } from "./tiger";
import { tokensFormat } from "./tokens";
import { unlabelledFormat } from "./unlabelled";

/** Formats that are made with a picture or a grammar are listed in `service/converting/convert.ts`. */
export const FILE_FORMATS: FileFormat[] = [
  runningText,
  tokensFormat,
  treePerLine,
  pennLayout,
  tigerFormat,
  negraFormat,
  alpinoFormat,
  sinicaFormat,
  sejongFormat,
  conll2012Format,
  conlluInput,
  discbracketFormat,
  unlabelledFormat,
  latexFormat,
  squareFormat,
  jsonFormat,
  taggedFormat,
];
