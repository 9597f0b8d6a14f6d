/** The file that an npm specifier stands for. It has none until it has been imported. */
export async function packageEntry(specifier: string): Promise<URL> {
  await import(specifier);
  return new URL(import.meta.resolve(specifier));
}

export async function packageRoot(name: string): Promise<URL> {
  for (let folder = new URL(".", await packageEntry(name));; folder = new URL("..", folder)) {
    if ([...Deno.readDirSync(folder)].some((file) => file.name === "package.json")) return folder;
  }
}

/** The text of a file in an npm package. */
export async function packageFile(name: string, path: string): Promise<string> {
  return Deno.readTextFile(new URL(path, await packageRoot(name)));
}
