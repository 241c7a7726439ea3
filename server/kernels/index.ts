// The entry point of the WebAssembly module: every kernel that `Arena` can call.
export * from "./inducedInside";
export * from "./inducedOutside";
export * from "./matrix";
export * from "./network";
export * from "./packedMatrix";
export * from "./quantised";
