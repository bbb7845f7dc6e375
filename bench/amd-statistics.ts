// What AMD's compiler makes of the shaders, for a Radeon RX 6800 that need not be there: npm run bench:amd
// Dawn gives their SPIR-V on any adapter. It needs Debian's gcc, libvulkan-dev, mesa-vulkan-drivers and spirv-tools.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openProject } from '../cli/files';
import { nodeGpu } from '../cli/gpu';
import { prepareChains } from '../core/backends/chains/chain-problem';
import { chainShader } from '../core/backends/chains/gpu-chains';
import { packChains } from '../core/backends/chains/pack-chains';
import { lookupsFor } from '../core/backends/gpu/lookups';
import { shaderSource } from '../core/backends/gpu/shader-source';
import { planned } from '../core/model/plan';
import { loadInputs } from '../core/run/load/load-inputs';
import { undocked } from '../core/run/workers/open-chains';
import { prepare } from '../core/run/workers/prepare';
import { inScratchFolder, printHeading, printRow, sharedFile } from './cases';

const FOLDERS = [
  'cases/glucose-isomerase',
  'cases/lar',
  'samples/dissociating',
  'samples/ligase',
  'chains/nup133',
  'chains/igg4',
  'chains/prion',
];
const COLUMNS = ['VGPRs', 'SGPRs', 'Spilled VGPRs', 'Spilled SGPRs', 'Scratch size', 'LDS size', 'Subgroups per SIMD'];
const WORKGROUP = { threads: 64, subgroups: true };
const RADV = { VK_ICD_FILENAMES: '/usr/share/vulkan/icd.d/radeon_icd.x86_64.json', RADV_FORCE_FAMILY: 'navi21' };

async function shaderOf(folder: string): Promise<string> {
  const { project, read } = await openProject(sharedFile(folder));
  const inputs = planned(await loadInputs(project, read));
  if (inputs.choices.sampler.kind === 'chains')
    return chainShader(packChains(prepareChains(inputs, undocked(inputs))), WORKGROUP.threads);
  const { packed } = prepare(inputs);
  return shaderSource(packed, lookupsFor(packed, WORKGROUP.threads), WORKGROUP);
}

/** Dawn prints to the output of its process, so that must be one of its own. */
async function dump(folder: string): Promise<void> {
  await nodeGpu();
  const gpu = (await import('webgpu')).create(['enable-dawn-features=dump_shaders']);
  const device = await (await gpu.requestAdapter())!.requestDevice({ requiredFeatures: ['subgroups'] });
  await device.createComputePipelineAsync({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code: await shaderOf(folder) }) },
  });
}

function statisticsOf(folder: string, scratch: string): Map<string, string> {
  const { stdout, stderr } = spawnSync(process.execPath, [process.argv[1], folder], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const text = /; SPIR-V[^]*OpFunctionEnd/.exec(stdout + stderr)?.[0];
  if (!text) throw new Error(`Dawn gave no SPIR-V for ${folder}.\n${stderr.slice(-2000)}`);
  const bindings = Array.from(text.matchAll(/OpDecorate (%\w+) Binding (\d+)/g), ([, name, at]) => ({
    at: +at,
    isUniform: new RegExp(`${name} = OpVariable \\S+ Uniform$`, 'm').test(text),
  }));
  const kinds = Array.from({ length: 1 + Math.max(...bindings.map(({ at }) => at)) }, (_, k) =>
    bindings.find(({ at }) => at === k)?.isUniform ? 'u' : 's',
  );
  writeFileSync(join(scratch, 'shader.txt'), text);
  execFileSync('spirv-as', ['--target-env', 'vulkan1.2', 'shader.txt', '-o', 'shader.spv'], { cwd: scratch });
  const entry = /OpEntryPoint GLCompute \S+ "(\w+)"/.exec(text)![1];
  const output = execFileSync('./statistics', ['shader.spv', entry, kinds.join('')], {
    cwd: scratch,
    encoding: 'utf8',
    env: { ...process.env, ...RADV },
  });
  return new Map(output.split('\n').map((line) => line.split('\t') as [string, string]));
}

if (process.argv[2]) await dump(process.argv[2]);
else
  inScratchFolder((scratch) => {
    execFileSync('gcc', ['bench/amd-statistics.c', '-lvulkan', '-o', join(scratch, 'statistics')]);
    printHeading('Case', ...COLUMNS);
    for (const folder of FOLDERS) {
      const found = statisticsOf(folder, scratch);
      printRow(folder, ...COLUMNS.map((name) => found.get(name) ?? '–'));
    }
  });
process.exit(0);
