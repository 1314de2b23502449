/** Even for a module that is loaded, `import()` takes as long as a small job does. */
export function loadOnce<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let module: Module | undefined;
  return async () => {
    module ??= await load();
    return module;
  };
}
