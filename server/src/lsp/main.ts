// The language server: one connection, and the list of what is served over it. The features themselves are in `service/`.
// This is the entry point of a bundle of its own, which no command but `pltig lsp` has to load.
import { createConnection, type MessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { serveCodeActions } from "./codeActions";
import { followDocuments } from "./documents";
import { serveEditing } from "./editing";
import { serveHovers } from "./hover";
import { followLifecycle } from "./lifecycle";
import { serveModel } from "./model";
import { serveNavigation } from "./navigation";
import { serveOffers } from "./offers";
import { servePanel } from "./panel";
import { serveQueries } from "./queries";
import { serveReview } from "./review";
import { Session } from "./session";
import { keepToStages } from "./stages";
import { serveSuggestions } from "./suggestions";

const writer = new StreamMessageWriter(process.stdout);
// Given the stream itself, the library ends the process when the editor closes it. Its types want a pair of one kind.
const reader = process.stdin as unknown as MessageReader;
const session = new Session(createConnection(reader, writer, { messageStrategy: keepToStages(writer) }));
followLifecycle(session);
followDocuments(session);
serveHovers(session);
serveNavigation(session);
serveEditing(session);
serveOffers(session);
serveCodeActions(session);
serveSuggestions(session);
servePanel(session);
serveQueries(session);
serveReview(session);
serveModel(session);
session.connection.listen();
