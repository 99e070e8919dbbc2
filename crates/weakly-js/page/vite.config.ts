import { defineConfig } from "vite";

// With relative addresses, the built page can be served from any folder.
export default defineConfig({ base: "./", build: { modulePreload: false, chunkSizeWarningLimit: 1500 } });
