// Must load before the certificate library, which needs it as it starts.
import 'reflect-metadata'
import * as x509 from '@peculiar/x509'
import { KeyObject, webcrypto } from 'node:crypto'

type Provider = Parameters<typeof x509.X509CertificateGenerator.create>[1]

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' }

/** A new authority, and a certificate for 127.0.0.1 that it signed, all in PEM. */
export async function signedCertificate(): Promise<{ ca: string; cert: string; key: string }> {
  const newKeys = () => webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify'])
  const [authority, own] = [await newKeys(), await newKeys()]
  const sign = async (subject: string, keys: typeof own, extension: x509.Extension) => {
    const certificate = await x509.X509CertificateGenerator.create(
      {
        subject,
        issuer: 'CN=Test authority',
        notBefore: new Date('2000-01-01'),
        notAfter: new Date('2099-01-01'),
        signingAlgorithm: ALGORITHM,
        signingKey: authority.privateKey,
        publicKey: keys.publicKey,
        extensions: [extension],
      },
      webcrypto as Provider,
    )
    return `${certificate.toString('pem')}\n`
  }
  const names = new x509.SubjectAlternativeNameExtension([{ type: 'ip', value: '127.0.0.1' }])
  return {
    ca: await sign('CN=Test authority', authority, new x509.BasicConstraintsExtension(true)),
    cert: await sign('CN=Test server', own, names),
    key: KeyObject.from(own.privateKey).export({ type: 'pkcs8', format: 'pem' }).toString(),
  }
}
