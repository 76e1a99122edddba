import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Arch, build, Platform, type AfterPackContext } from 'electron-builder'
import { SetupError } from '../setup-error'
import { configure, type Recipe } from './configuration'
import { checkNatives, stageNatives } from './natives'
import { describeFile, writeRecord } from './record'

function resourcesOf({ packager, appOutDir }: AfterPackContext): string {
  return packager.getResourcesDir(appOutDir)
}

/** A runtime that was set up for development carries an app of its own. */
function dropDefaultApp(context: AfterPackContext): void {
  if (context.electronPlatformName === 'darwin') return
  for (const name of ['app', 'default_app.asar']) {
    rmSync(join(resourcesOf(context), name), { recursive: true, force: true })
  }
}

/** Builds this system's packages and gives their paths. No `targets` means all that it has. */
export async function pack(recipe: Recipe, targets: string[]): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'parlor-pack-'))
  const made = new Map<string, string[]>()
  try {
    const configuration = configure(recipe)
    const natives = { from: join(scratch, '${arch}', 'node_modules'), to: 'node_modules' }
    // As a file, since an object would be merged into electron-builder.yml and could remove nothing.
    const file = join(scratch, 'configuration.json')
    const files = [configuration.files, natives].flat()
    writeFileSync(file, JSON.stringify({ ...configuration, files }))

    await build({
      publish: 'never',
      [Platform.current().buildConfigurationKey]: targets,
      config: {
        extends: file,
        beforeBuild({ platform, arch }) {
          if (recipe.testRuntime && arch !== process.arch) {
            throw new SetupError(
              `A test build has this machine’s Electron, so not one for ${arch}.`,
            )
          }
          stageNatives(join(scratch, arch), platform.nodeName, arch)
          // Tells electron-builder to leave node_modules alone.
          return false
        },
        afterExtract: dropDefaultApp,
        afterPack(context) {
          const modules = join(resourcesOf(context), 'app.asar.unpacked', 'node_modules')
          checkNatives(modules, context.electronPlatformName, Arch[context.arch])
        },
        artifactBuildCompleted({ file: path, arch }) {
          if (arch === null || path.endsWith('.blockmap')) return
          made.set(Arch[arch], [...(made.get(Arch[arch]) ?? []), path])
        },
      },
    })
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }

  for (const [arch, paths] of made) {
    writeRecord(recipe.output, {
      version: recipe.version,
      platform: process.platform,
      arch,
      testBuild: recipe.testRuntime !== null,
      updates: recipe.updates,
      files: await Promise.all(paths.map(describeFile)),
    })
  }
  return [...made.values()].flat()
}
