import { p256 } from '@noble/curves/nist.js'
import {
  createCommit,
  createGroup,
  decodeGroupState,
  decodeMlsMessage,
  defaultKeyPackageEqualityConfig,
  defaultKeyRetentionConfig,
  defaultLifetime,
  defaultLifetimeConfig,
  defaultPaddingConfig,
  emptyPskIndex,
  encodeGroupState,
  encodeMlsMessage,
  generateKeyPackageWithKey,
  getCiphersuiteFromName,
  getCiphersuiteImpl,
  joinGroup,
  mlsExporter,
  processPrivateMessage,
  type Capabilities,
  type CiphersuiteImpl,
  type ClientConfig,
  type ClientState,
  type Credential,
  type KeyPackage,
  type MLSMessage,
  type PrivateKeyPackage,
  type Proposal,
} from 'ts-mls'
import { validateRatchetTree } from 'ts-mls/clientState.js'
import { makeKeyPackageRef, verifyKeyPackage } from 'ts-mls/keyPackage.js'
import { decode, encode, importKey } from '../../protocol/crypto/keys'
import { readCertificate, type Holder, type Signer } from '../../protocol/crypto/statements'

/* All that touches ts-mls. Groups and packages go in and out as text, ready to be stored. */

const SUITE = 'MLS_128_DHKEMP256_AES128GCM_SHA256_P256'
const ECDSA = { name: 'ECDSA', hash: 'SHA-256' }

const capabilities: Capabilities = {
  versions: ['mls10'],
  ciphersuites: [SUITE],
  extensions: [],
  proposals: [],
  credentials: ['basic'],
}

/** A key package with its private keys. */
export interface OwnPackage {
  /** By which a welcome names it. */
  ref: string
  public: string
  init: string
  leaf: string
  sign: string
}

export interface Entered {
  group: string
  /** Seals what is said in this epoch. */
  key: string
}

export interface Made extends Entered {
  commit: string | null
  welcome: string | null
}

function holderOf(credential: Credential): Promise<Holder | null> {
  if (credential.credentialType !== 'basic') return Promise.resolve(null)
  return readCertificate(new TextDecoder().decode(credential.identity), 'device')
}

const clientConfig: ClientConfig = {
  keyRetentionConfig: defaultKeyRetentionConfig,
  lifetimeConfig: defaultLifetimeConfig,
  keyPackageEqualityConfig: defaultKeyPackageEqualityConfig,
  paddingConfig: defaultPaddingConfig,
  authService: {
    validateCredential: async (credential, key) =>
      (await holderOf(credential))?.sign === encode(key),
  },
}

let loaded: Promise<CiphersuiteImpl> | undefined

/** The system checks a signature many times faster than the library's script does. */
function suite(): Promise<CiphersuiteImpl> {
  return (loaded ??= getCiphersuiteImpl(getCiphersuiteFromName(SUITE)).then((given) => ({
    ...given,
    signature: {
      ...given.signature,
      async verify(key, message, signature) {
        const raw = new Uint8Array(p256.Signature.fromBytes(signature, 'der').toBytes('compact'))
        const imported = await importKey(encode(key), 'ES256')
        return crypto.subtle.verify(ECDSA, imported, raw, new Uint8Array(message))
      },
    },
  })))
}

function read<Format extends MLSMessage['wireformat']>(
  text: string,
  format: Format,
): Extract<MLSMessage, { wireformat: Format }> {
  const message = decodeMlsMessage(decode(text), 0)?.[0]
  if (message?.wireformat !== format) throw new Error(`Expected an ${format}`)
  return message as Extract<MLSMessage, { wireformat: Format }>
}

function thaw(group: string): ClientState {
  return { ...decodeGroupState(decode(group), 0)![0], clientConfig }
}

async function freeze(state: ClientState): Promise<Entered> {
  const { keySchedule, groupActiveState } = state
  if (groupActiveState.kind !== 'active') throw new Error('No longer in the group')
  const label = 'parlor content'
  const key = await mlsExporter(
    keySchedule.exporterSecret,
    label,
    new Uint8Array(),
    32,
    await suite(),
  )
  // Commits come in order, and nothing else is an MLS message, so no earlier epoch is needed.
  const group = encode(encodeGroupState({ ...state, historicalReceiverData: new Map() }))
  return { group, key: encode(key) }
}

function unpack(own: OwnPackage): [KeyPackage, PrivateKeyPackage] {
  return [
    read(own.public, 'mls_key_package').keyPackage,
    {
      initPrivateKey: decode(own.init),
      hpkePrivateKey: decode(own.leaf),
      signaturePrivateKey: decode(own.sign),
    },
  ]
}

async function leavesOf({ ratchetTree }: ClientState): Promise<Map<number, Holder | null>> {
  const leaves = new Map<number, Holder | null>()
  for (const [index, node] of ratchetTree.entries()) {
    if (node?.nodeType === 'leaf') leaves.set(index / 2, await holderOf(node.leaf.credential))
  }
  return leaves
}

export async function makePackage({ certificate, sign }: Signer): Promise<OwnPackage> {
  const cs = await suite()
  const { publicPackage: keyPackage, privatePackage } = await generateKeyPackageWithKey(
    { credentialType: 'basic', identity: new TextEncoder().encode(certificate) },
    capabilities,
    defaultLifetime,
    [],
    { signKey: decode(sign.private), publicKey: decode(sign.public) },
    cs,
  )
  return {
    ref: encode(await makeKeyPackageRef(keyPackage, cs.hash)),
    public: encode(
      encodeMlsMessage({ version: 'mls10', wireformat: 'mls_key_package', keyPackage }),
    ),
    init: encode(privatePackage.initPrivateKey),
    leaf: encode(privatePackage.hpkePrivateKey),
    sign: sign.private,
  }
}

/** Whether it is sound and that device's own. One that is not must not keep the others from talking. */
export async function isPackageOf(text: string, device: Holder): Promise<boolean> {
  try {
    const { keyPackage } = read(text, 'mls_key_package')
    const { credential, signaturePublicKey } = keyPackage.leafNode
    const named = await holderOf(credential)
    return (
      isSame(named, device) &&
      encode(signaturePublicKey) === device.sign &&
      (await verifyKeyPackage(keyPackage, (await suite()).signature))
    )
  } catch {
    return false
  }
}

export function isSame(one: Holder | null, other: Holder): boolean {
  const keys = ['user_id', 'identity', 'sign', 'box'] as const
  return keys.every((key) => one?.[key] === other[key])
}

export async function devicesIn(group: string): Promise<(Holder | null)[]> {
  return [...(await leavesOf(thaw(group))).values()]
}

export async function ownDevice(group: string): Promise<Holder | null> {
  const state = thaw(group)
  return (await leavesOf(state)).get(state.privatePath.leafIndex) ?? null
}

async function commitUpon(state: ClientState, extraProposals: Proposal[]): Promise<Made> {
  const cipherSuite = await suite()
  const { newState, commit, welcome } = await createCommit(
    { state, cipherSuite },
    { extraProposals, ratchetTreeExtension: true },
  )
  if (welcome) {
    // The library refuses to join some trees that it has built itself: it wants every node above an
    // unmerged leaf to list the very same leaves. Better to learn that before anyone is invited.
    const { ratchetTree, groupContext } = newState
    const { lifetimeConfig, authService } = clientConfig
    const { treeHash } = groupContext
    const fault = await validateRatchetTree(
      ratchetTree,
      groupContext,
      lifetimeConfig,
      authService,
      treeHash,
      cipherSuite,
    )
    if (fault) throw fault
  }
  const message = welcome && ({ version: 'mls10', wireformat: 'mls_welcome', welcome } as const)
  return {
    ...(await freeze(newState)),
    commit: encode(encodeMlsMessage(commit)),
    welcome: message ? encode(encodeMlsMessage(message)) : null,
  }
}

function adding(packages: string[]): Proposal[] {
  return packages.map((text) => ({
    proposalType: 'add',
    add: { keyPackage: read(text, 'mls_key_package').keyPackage },
  }))
}

async function found(device: Signer, packages: string[]): Promise<Made> {
  const id = crypto.getRandomValues(new Uint8Array(16))
  const own = unpack(await makePackage(device))
  const state = await createGroup(id, ...own, [], await suite(), clientConfig)
  if (packages.length === 0) return { ...(await freeze(state)), commit: null, welcome: null }
  return { ...(await commitUpon(state, adding(packages))), commit: null }
}

/** Leaves out packages that look sound and still break a commit. Their devices can ask for the key. */
export function foundDespite(device: Signer, packages: string[]): Promise<Made> {
  return found(device, packages).catch(async () => {
    const sound: string[] = []
    for (const one of packages) if (await found(device, [one]).catch(() => null)) sound.push(one)
    return found(device, sound).catch(() => found(device, []))
  })
}

/** With nobody to add or remove, it renews this device's own keys. */
export async function change(group: string, kept: Holder[], packages: string[]): Promise<Made> {
  const state = thaw(group)
  const removals = [...(await leavesOf(state))]
    .filter(([, leaf]) => !kept.some((device) => isSame(leaf, device)))
    .map(([removed]): Proposal => ({ proposalType: 'remove', remove: { removed } }))
  return commitUpon(state, [...removals, ...adding(packages)])
}

export async function follow(group: string, commit: string): Promise<Entered> {
  const { privateMessage } = read(commit, 'mls_private_message')
  const cs = await suite()
  return freeze(
    (await processPrivateMessage(thaw(group), privateMessage, emptyPskIndex, cs)).newState,
  )
}

/** The `ref`s of the packages that a welcome is for. */
export function invitedBy(welcome: string): string[] {
  try {
    return read(welcome, 'mls_welcome').welcome.secrets.map(({ newMember }) => encode(newMember))
  } catch {
    return []
  }
}

export async function join(text: string, own: OwnPackage): Promise<Entered> {
  const { welcome } = read(text, 'mls_welcome')
  const cs = await suite()
  return freeze(
    await joinGroup(welcome, ...unpack(own), emptyPskIndex, cs, undefined, undefined, clientConfig),
  )
}
