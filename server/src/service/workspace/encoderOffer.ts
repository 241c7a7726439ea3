// An offer to download a pretrained encoder. The editor makes it, and downloads through its own proxy if the user says yes.
import type { WantedEncoder } from "../../host/encoders/adding";
import { RECOMMENDED } from "../../host/encoders/recommended";
import { howToAdd, whyMissing } from "../../host/encoders/store";
import { uriOf } from "../../host/files/uris";
import type { Project } from "../../host/project/project";
import type { EncoderIdentity } from "../../neural/pretrained/vectorSource";

export interface EncoderOffer {
  /** The project's folder. */
  uri: string;
  /** Whether the project's model lacks it, its settings name it, or it is only recommended. */
  reason: "model" | "settings" | "advice";
  name: string;
  message: string;
  /** Absent if it is on this machine already, or came from a folder. */
  download?: WantedEncoder;
  /** For an editor that cannot download. */
  instruction?: string;
}

export function offerForModel({ root }: Project, encoder: EncoderIdentity): EncoderOffer {
  const { name, revision, sha256, settingsSha256 } = encoder;
  const message = `${whyMissing(encoder)} Until it is, the model's extracted grammar parses alone, and less well.`;
  const offer = { uri: uriOf(root), reason: "model", name } as const;
  if (revision === undefined) return { ...offer, message: `${message} ${howToAdd(encoder)}` };
  const download = { name, revision, sha256, settingsSha256 };
  return { ...offer, message: `${message} ${aboutDownload(name)}`, download, instruction: howToAdd(encoder) };
}

export function aboutDownload(name: string): string {
  const megabytes = RECOMMENDED.find((recommended) => recommended.name === name)?.megabytes;
  const size = megabytes ? `${megabytes.toLocaleString("en-US")} MB` : "usually some hundreds of MB";
  return `The download is ${size}. None of your text leaves this machine.`;
}
