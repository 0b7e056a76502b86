// What the plugin uses of Eleventy, whose package has no types.

export interface Directories {
  includes?: string;
  layouts?: string;
}

type Transform = (this: { page: { inputPath: string; outputPath: string | false } }, content: string) => string;

export interface EleventyConfig {
  directories: Directories;
  addPassthroughCopy(paths: Record<string, string>, options: { filter: string[] }): unknown;
  addTransform(name: string, transform: Transform): unknown;
  amendLibrary(engine: string, amend: (library: object) => unknown): unknown;
  getFilter(name: string): (value: string) => string;
}
