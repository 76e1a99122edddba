import { useApp } from '../bridge/app'

export function fileUrl(accountId: string, fileId: string): string {
  const base = useApp().view?.system.files_url ?? ''
  return `${base}/${encodeURIComponent(accountId)}/${encodeURIComponent(fileId)}`
}
