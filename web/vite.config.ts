import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import tailwindcss from "@tailwindcss/vite";
import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";

/** Writes a .br and a .gz beside each script and style sheet, so that the server never compresses. */
function precompress(): Plugin {
  return {
    name: "precompress",
    async writeBundle({ dir = "dist" }) {
      const names = (await readdir(dir, { recursive: true })).filter((name) => /\.(js|css)$/.test(name));
      const brotliOptions = { params: { [constants.BROTLI_PARAM_QUALITY]: 10 } };
      await Promise.all(
        names.map(async (name) => {
          const path = join(dir, name);
          const contents = await readFile(path);
          await writeFile(`${path}.gz`, await promisify(gzip)(contents, { level: 9 }));
          await writeFile(`${path}.br`, await promisify(brotliCompress)(contents, brotliOptions));
        }),
      );
    },
  };
}

export default defineConfig({
  plugins: [react(), tailwindcss(), precompress()],
  resolve: { alias: { "~": join(import.meta.dirname, "src") } },
  build: {
    // The content security policy forbids data: addresses.
    assetsInlineLimit: 0,
    license: { fileName: "licenses.md" },
    reportCompressedSize: false,
  },
  server: { proxy: { "/api": { target: process.env.MALAMAR_URL ?? "http://127.0.0.1:3456" } } },
});
