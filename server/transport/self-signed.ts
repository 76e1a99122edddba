// Must load before the certificate library, which needs it as it starts.
import 'reflect-metadata'
import * as x509 from '@peculiar/x509'
import { KeyObject, webcrypto } from 'node:crypto'
import { newSecret } from '../secrets'

type Generator = Parameters<typeof x509.X509CertificateGenerator.createSelfSigned>

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' }

/** A key and its certificate in one PEM text. Apps trust it by its pin, whatever the address. */
export async function makeSelfSigned(
  notAfter: Date = new Date('2099-12-31T00:00:00Z'),
): Promise<string> {
  const keys = await webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify'])
  const certificate = await x509.X509CertificateGenerator.createSelfSigned(
    {
      serialNumber: `01${newSecret()}`,
      name: 'CN=Parlor',
      // Fixed, so that a wrong clock on either side does not matter.
      notBefore: new Date('2000-01-01T00:00:00Z'),
      notAfter,
      signingAlgorithm: ALGORITHM,
      keys,
      extensions: [
        new x509.BasicConstraintsExtension(false, undefined, true),
        new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
        new x509.SubjectAlternativeNameExtension([
          { type: 'dns', value: 'localhost' },
          { type: 'ip', value: '127.0.0.1' },
        ]),
      ],
    },
    webcrypto as Generator[1],
  )
  const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' })
  return `${key.toString()}${certificate.toString('pem')}\n`
}
