// Makes the extension's package for this machine; with "all", every platform's. With "tarball", it readies dist/ for npm pack.
import { copyRuntimes, NATIVE_PLATFORMS, THIS_PLATFORM } from "./runtimes.mjs";
import { makeVsix } from "./vsix.mjs";

const [, , what] = process.argv;
if (what === "tarball") copyRuntimes(NATIVE_PLATFORMS);
else if (what !== "all") await makeVsix("pltig-treebank.vsix", THIS_PLATFORM);
else
  for (const platform of [...NATIVE_PLATFORMS, "portable"]) await makeVsix(`pltig-treebank-${platform}.vsix`, platform);
