// `pltig encoder`: the user's store of pretrained encoders. Only a name that the user has typed is downloaded.
import { withAdding } from "../host/encoders/bundle";
import { bytesUnder, cacheFolder } from "../host/encoders/cache";
import { findStored, type StoredEncoder, storedEncoderNamed, storedEncoders } from "../host/encoders/store";
import { isFolder } from "../host/files/findFiles";
import { NO_ENCODER } from "../training/overEncoder";
import { Refusal } from "../treebank/refusal";
import { asLines, print, progressBar, tell } from "./output";

export async function addEncoder(name: string, revision?: string): Promise<void> {
  const stored = isFolder(name)
    ? await withAdding(({ addFromFolder }) => addFromFolder(name))
    : await download(name, revision);
  tell(
    `${stored.identity.name} is in ${stored.folder}. To train over it: pltig train --encoder ${stored.identity.name}`,
  );
}

/** For `train --encoder`. */
export async function downloadIfMissing(name: string): Promise<void> {
  if (name === NO_ENCODER || isFolder(name)) return;
  const stored = storedEncoderNamed(name);
  if (!stored || (stored.identity.revision !== undefined && !(await findStored(stored.identity))))
    await download(name, stored?.identity.revision);
}

async function download(name: string, revision?: string): Promise<StoredEncoder> {
  const bar = progressBar();
  let isAnnounced = false;
  const progress = (bytes: number, total?: number): void => {
    if (!isAnnounced) tell(`Downloading ${name}${total ? `, ${megabytes(total)}` : ""}.`);
    isAnnounced = true;
    bar.show(bytes / (total ?? Infinity), megabytes(bytes));
  };
  return withAdding(({ addFromHub }) => addFromHub({ name, revision }, { progress })).finally(() => bar.stop());
}

export async function listEncoders(): Promise<void> {
  const stored = storedEncoders();
  const rows = stored.map((encoder) => {
    const { name, revision = "from a folder" } = encoder.identity;
    return [name, revision, megabytes(bytesUnder(encoder.folder))].join("\t");
  });
  await print(asLines(rows));
  if (stored.length > 0)
    tell(
      `They are in ${cacheFolder("encoders")}. Stored vectors take ${megabytes(bytesUnder(cacheFolder("vectors")))} more.`,
    );
  else tell('There is no encoder on this machine. "pltig encoder add --help" names the recommended ones.');
  const unfinished = bytesUnder(cacheFolder("downloads"));
  if (unfinished > 0)
    tell(
      `Unfinished downloads take ${megabytes(unfinished)} in ${cacheFolder("downloads")}. Adding one again goes on from there.`,
    );
}

export async function removeEncoder(name: string): Promise<void> {
  if (!(await withAdding((adding) => adding.removeEncoder(name))))
    throw new Refusal(`There is no encoder named ${name}. "pltig encoder list" shows the names.`);
  tell(`Removed ${name} and its stored vectors.`);
}

function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 1e6)} MB`;
}
