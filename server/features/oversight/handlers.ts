import { reads } from '../../dispatch/handler'
import { permitted } from '../../dispatch/permissions'
import { announcementHandlers } from './announcements'
import { listAudit } from './audit-log'
import { reportHandlers } from './report-handlers'
import { storageHandlers } from './storage'

export const oversightHandlers = [
  ...reportHandlers,
  ...announcementHandlers,
  ...storageHandlers,
  reads('audit.list', permitted('view_audit'), ({ db, actor, params }) =>
    listAudit(db, actor, params),
  ),
]
