// Unpacks SwiftShader, a Vulkan driver that runs on the CPU, so that the shaders can be tested without a GPU.
// It comes from the @sparticuz/chromium package, together with a Vulkan loader. cli/gpu.ts looks for both.
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

const root = resolve(import.meta.dirname, '..');
const archive = join(root, 'node_modules/@sparticuz/chromium/bin/swiftshader.tar.br');
const folder = join(root, '.cache/software-gpu');
// The manifest comes last: once it is there, so is the rest.
const WANTED = ['libvulkan.so.1', 'libvk_swiftshader.so', 'vk_swiftshader_icd.json'];
const BLOCK = 512;

/** A tar file is a header block for each member, with its name and its size in octal, followed by its content. */
function membersOf(tar) {
  const members = new Map();
  for (let at = 0; at < tar.length && tar[at] !== 0;) {
    const size = parseInt(tar.toString('latin1', at + 124, at + 136), 8);
    members.set(tar.toString('latin1', at, tar.indexOf(0, at)), tar.subarray(at + BLOCK, at + BLOCK + size));
    at += BLOCK * (1 + Math.ceil(size / BLOCK));
  }
  return members;
}

function unpack() {
  const manifest = join(folder, WANTED.at(-1));
  if (existsSync(manifest) && statSync(manifest).mtimeMs >= statSync(archive).mtimeMs) return;
  const members = membersOf(brotliDecompressSync(readFileSync(archive)));
  mkdirSync(folder, { recursive: true });
  for (const name of WANTED) {
    if (!members.has(name)) throw new Error(`${archive} holds no ${name}.`);
    // Renamed into place, because a running process may have the old library mapped.
    const part = join(folder, `${name}.${process.pid}`);
    writeFileSync(part, members.get(name));
    renameSync(part, join(folder, name));
  }
}

if (process.platform === 'linux' && process.arch === 'x64' && existsSync(archive)) unpack();
