import type { Session } from '../session'
import { withPicture } from './files'
import { requireGroup, requireUser } from './names'
import {
  changeGroupInfo,
  changeGroupUser,
  keyPair,
  makeGroup,
  readObject,
  readString,
} from './wire'

type Change = (session: Session, data: string) => Promise<unknown>

/** Each is answered with the user's own `UserData`. */
export const CHANGES: Record<string, Change> = {
  setMyPicture: (session, data) =>
    withPicture(session, readString(data), (picture_id) =>
      session.request('profile.update', { picture_id }),
    ),

  setMyDisplayName: (session, data) =>
    session.request('profile.update', { display_name: readString(data) || null }),

  // Parlor's own: the protocol leaves keys to a registration that it never defined.
  setMyKeys(session, data) {
    const { pubKey, privateKey } = readObject(keyPair, data)
    return session.request('parcel.set_keys', { public_key: pubKey, private_key: privateKey })
  },

  makeGroup(session, data) {
    const { groupName, usernames } = readObject(makeGroup, data)
    const ids = new Set(usernames.map((name) => requireUser(session.mirror, name).id))
    const user_ids = [...ids].filter((id) => id !== session.me.id)
    if (groupName === '' && user_ids.length === 1) return session.direct(user_ids[0]!)
    return session.request('group.create', { name: groupName, user_ids })
  },

  changeGroupInfo(session, given) {
    const { groupID, whatToChange, data } = readObject(changeGroupInfo, given)
    const channel_id = requireGroup(session.mirror, groupID).id
    if (whatToChange !== 'pic')
      return session.request('group.update', { channel_id, [whatToChange]: data })
    return withPicture(session, data, (picture_id) =>
      session.request('group.update', { channel_id, picture_id }),
    )
  },

  changeGroupUser(session, data) {
    const { groupID, mode, username, nickname } = readObject(changeGroupUser, data)
    const channel_id = requireGroup(session.mirror, groupID).id
    const member = { channel_id, user_id: requireUser(session.mirror, username).id }
    if (mode === 'add') return session.request('channel.invite', member)
    if (mode === 'nickname')
      return session.request('group.nickname', { ...member, nickname: nickname || null })
    return member.user_id === session.me.id
      ? session.request('channel.leave', { channel_id })
      : session.request('group.remove', member)
  },
}
