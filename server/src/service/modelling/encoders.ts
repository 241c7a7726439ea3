// Which encoder to offer for a project's training, and the setting that says yes to it.
import { findStored, isHubName, storedEncoderNamed } from "../../host/encoders/store";
import { uriOf } from "../../host/files/uris";
import { changeSetting } from "../../host/project/changeSetting";
import { SETTINGS_FILE } from "../../host/project/project";
import { encoderToRecommend } from "../../training/encoderAdvice";
import { trainingOptionsOf } from "../../training/options";
import { NO_ENCODER } from "../../training/overEncoder";
import { Refusal } from "../../treebank/refusal";
import { evenSample } from "../../treebank/sequences";
import { pathsOf, sourcesOf } from "../workspace/corpus";
import { aboutDownload, type EncoderOffer, offerForModel } from "../workspace/encoderOffer";
import type { ProjectState } from "../workspace/projects";
import type { Workspace } from "../workspace/workspace";

export interface EncoderRequest {
  uri?: string;
  scope?: string;
  /** Whether the user has asked for an encoder, and not just for a training. */
  isAsked?: boolean;
}

const FILES_SAMPLED = 10;

/** A user who has asked is told why there is nothing to offer. */
export async function encoderOfferFor(
  workspace: Workspace,
  { uri, scope, isAsked = false }: EncoderRequest,
): Promise<EncoderOffer | null> {
  const project = await workspace.projectOf(scope ?? uri);
  project.refuseBadSettings();
  const missing = project.model?.standsInFor?.encoder;
  if (missing && isAsked) return offerForModel(project, missing);
  const offer = await offerForTraining(workspace, project, { scope, isAsked });
  if (typeof offer !== "string") return offer;
  if (isAsked) throw new Refusal(offer);
  return null;
}

/** A string is the reason for which there is none. */
async function offerForTraining(
  workspace: Workspace,
  project: ProjectState,
  { scope, isAsked }: EncoderRequest,
): Promise<EncoderOffer | string> {
  const uri = uriOf(project.root);
  const options = await trainingOptionsOf(project);
  const { encoder: named, kind, startFrom } = options;
  if (named !== undefined && !(named === NO_ENCODER && isAsked)) {
    if (named === NO_ENCODER || !isHubName(named) || storedEncoderNamed(named))
      return project.model?.about.encoder
        ? `The model parses over ${project.model.about.encoder.name} already.`
        : `${SETTINGS_FILE} names an encoder already, and this machine needs no download. Run "PLTIG: Train".`;
    const ofModel = project.model?.standsInFor?.encoder;
    const download = ofModel?.name === named && ofModel.revision !== undefined ? ofModel : { name: named };
    return {
      uri,
      reason: "settings",
      name: named,
      message: `Training needs the encoder ${named}, unless you set "encoder" to "none" in ${SETTINGS_FILE}. ${aboutDownload(named)}`,
      download,
    };
  }
  if (!workspace.projects.mayStoreIn(project)) return "Open the corpus's folder first, which is to keep the setting.";
  if (startFrom || kind === "extracted")
    return `Take "${startFrom ? "startFrom" : "kind"}" out of ${SETTINGS_FILE} first, or set "encoder" there yourself.`;
  const { train } = await pathsOf(workspace, project, scope);
  const sources = await sourcesOf(workspace, project, evenSample(train, FILES_SAMPLED));
  const encoder = encoderToRecommend(project, sources, options);
  if (!encoder) return "An encoder serves the contextual kind, which needs some finished trees.";
  const { name, worth } = encoder;
  const download = (await findStored(encoder)) ? undefined : { name };
  const cost = download ? aboutDownload(name) : "It is on this machine already.";
  const message = `The pretrained encoder ${name} would give a better parser. ${worth} ${cost}`;
  return { uri, reason: "advice", name, message, download };
}

/** A training that is running without it is stopped. */
export async function chooseEncoder(workspace: Workspace, uri: string, name: string): Promise<void> {
  const project = await workspace.projectOf(uri);
  project.refuseBadSettings();
  await changeSetting(project, ["model", "encoder"], name);
  project.training?.abort();
  await workspace.refresh(project);
}
