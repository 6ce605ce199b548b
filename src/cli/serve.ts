export function serve(path: string | undefined, options: { port?: number }): Promise<void> {
  return Promise.reject(new Error(`Not built yet: ${path ?? ''} ${options.port ?? ''}`));
}
