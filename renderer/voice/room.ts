import { defineStore } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import type { IceServer } from '../../protocol/calls'
import type { VoiceFlags } from '../../protocol/voice'
import { onPush, useApp } from '../bridge/app'
import { failureOf, send } from '../bridge/commands'
import { attempt, toast } from '../ui/toasts'
import { ChannelLine } from './channel-line'
import { useCapture } from './capture'
import { connectForwarded } from './forwarded'
import { SILENCE_MS, type LinkState } from './link'
import { useLinks } from './links'
import { Mesh } from './mesh'
import { describeForgery } from './outcomes'
import { maySpeak } from './rights'
import { useSound } from './sound/sound'
import { t } from './words'

/** This side of a voice channel or a group's call, kept in step with the seat that the server gives. */
export const useRoom = defineStore('room', () => {
  const app = useApp()
  const sound = useSound()
  const capture = useCapture()
  const links = useLinks()
  /** Where we are about to be, while the microphone is being opened. */
  const preparing = shallowRef<{ account_id: string; channel_id: string } | null>(null)
  const carrier = shallowRef<Mesh | ChannelLine | null>(null)
  let microphoneAsked = false
  let carried = ''
  let iceServers: IceServer[] = []

  const seated = computed(() => {
    for (const account of app.accounts) {
      const { seat } = account
      if (seat.state !== 'idle' && seat.state !== 'lost')
        return { account, seat, channel_id: seat.channel_id }
    }
    return null
  })
  const place = computed(() => {
    const account = app.account(preparing.value?.account_id)
    const wanted = preparing.value && account && { account, channel_id: preparing.value.channel_id }
    return seated.value ?? wanted ?? null
  })
  const room = computed(() => place.value?.account.rooms[place.value.channel_id])
  const own = computed(() =>
    room.value?.participants.find(({ user_id }) => user_id === place.value?.account.me.id),
  )
  const listening = computed(
    () => !!place.value && !maySpeak(place.value.account, place.value.channel_id),
  )
  const rejoining = computed(() => seated.value?.seat.state === 'rejoining')
  /** By the way that the sound really takes, whatever the server calls the channel. */
  const forwarded = computed(() =>
    carrier.value
      ? carrier.value instanceof ChannelLine
      : Boolean(place.value?.account.channels[place.value.channel_id]?.voice),
  )
  const forwarding = computed(() =>
    carrier.value instanceof ChannelLine ? carrier.value.state.forwarding : null,
  )

  /** `outgoing` is a group's call that nobody else has joined. */
  const stage = computed<LinkState | 'outgoing' | null>(() => {
    if (!place.value) return null
    if (!carrier.value) return 'connecting'
    if (carrier.value instanceof ChannelLine) {
      return rejoining.value ? 'reconnecting' : carrier.value.state.link
    }
    const states = [...links.remotes.values()].map(({ state }) => state)
    if (states.includes('live')) return 'live'
    if (rejoining.value || states.includes('reconnecting')) return 'reconnecting'
    return states.length ? 'connecting' : 'outgoing'
  })

  const flags = computed<VoiceFlags>(() => ({
    muted: sound.muted,
    deafened: sound.deafened,
    camera: capture.camera !== null,
    screen: capture.screen !== null,
  }))

  async function join(account_id: string, channel_id: string): Promise<void> {
    const before = seated.value
    const asked = preparing.value
    if (before?.account.id === account_id && before.channel_id === channel_id) return
    if (asked?.account_id === account_id && asked.channel_id === channel_id) return
    const wanted = (preparing.value = { account_id, channel_id })
    try {
      const account = app.account(account_id)
      microphoneAsked = !account || maySpeak(account, channel_id)
      await capture.take('room', microphoneAsked)
      if (preparing.value !== wanted) return
      capture.stopPictures()
      const elsewhere = seated.value?.account.id ?? account_id
      if (elsewhere !== account_id) await send('room.leave', { account_id: elsewhere })
      if (preparing.value === wanted) await send('room.join', { ...wanted, flags: flags.value })
    } catch (error) {
      if (preparing.value === wanted) toast(failureOf(error).message, 'danger')
    }
    if (preparing.value === wanted) preparing.value = null
    if (!place.value) capture.release('room')
  }

  function leave(): void {
    const account_id = place.value?.account.id
    preparing.value = null
    capture.release('room')
    if (account_id) attempt(send('room.leave', { account_id }))
  }

  function giveUp(why: string): void {
    leave()
    toast(why, 'danger')
  }

  // Whatever is lost is sent again by the link or the line.
  function signal(account_id: string, to: string | undefined, data: string): void {
    send('room.signal', { account_id, to, data }).catch(() => undefined)
  }

  function openMesh(accountId: string, me: string): Mesh {
    return new Mesh({
      me,
      signal: (to, data) => signal(accountId, to, data),
      openLink: (link) =>
        links.open({
          ...link,
          accountId,
          iceServers: () => iceServers,
          refused: () => giveUp(t('not_set_up')),
        }),
    })
  }

  function openChannelLine(accountId: string): ChannelLine {
    return new ChannelLine({
      connect: (changed) =>
        connectForwarded({
          changed,
          hear: (userId, stream) => sound.play(accountId, userId, stream),
          iceServers,
          relayOnly: links.relayOnly,
          track: sound.track,
          send: (data) => signal(accountId, undefined, data),
        }),
    })
  }

  function follow(now: typeof seated.value): void {
    const key = now ? `${now.account.id}/${now.channel_id}` : ''
    if (key !== carried) {
      carried = key
      carrier.value?.close()
      carrier.value = null
    }
    if (!now && !preparing.value) capture.release('room')
    if (!now || capture.holder !== 'room') return
    const { account, seat, channel_id } = now
    if (seat.state === 'seated') {
      const refusal = links.refusal(seat.ice_servers)
      if (refusal) return giveUp(refusal)
      iceServers = seat.ice_servers
      carrier.value ??=
        seat.mode === 'mesh' ? openMesh(account.id, account.me.id) : openChannelLine(account.id)
    }
    const session = seat.state === 'seated' ? seat.session_id : null
    try {
      if (carrier.value instanceof ChannelLine) return carrier.value.follow(session)
      carrier.value?.follow({
        session,
        participants: account.rooms[channel_id]?.participants ?? [],
        memberIds: account.channels[channel_id]?.member_ids ?? [],
      })
    } catch {
      giveUp(t('not_set_up'))
    }
  }

  // Synchronous, so that a connection exists before the push with its first signal.
  watch(seated, follow, { flush: 'sync' })
  watch([() => sound.track, forwarding], ([track, to]) => to?.setTrack(track))
  // A listener who is given the floor did not ask to be heard, and so starts muted.
  watch(listening, (only) => {
    if (only || !seated.value || microphoneAsked) return
    microphoneAsked = true
    if (!sound.muted) sound.toggleMute()
    toast(t('may_speak'))
    attempt(sound.open())
  })
  watch(flags, (now) => {
    const account_id = seated.value?.account.id
    if (account_id) attempt(send('room.update', { account_id, flags: now }))
  })

  // Without the server there is nothing to try, and the client decides how long to wait for it.
  watch(
    () => !rejoining.value && (stage.value === 'connecting' || stage.value === 'reconnecting'),
    (silent, _before, onCleanup) => {
      if (!silent) return
      const why = stage.value === 'connecting' ? t('unreachable') : t('connection_lost')
      const deadline = setTimeout(() => giveUp(why), SILENCE_MS)
      onCleanup(() => clearTimeout(deadline))
    },
  )

  onPush((push) => {
    const line = carrier.value
    if (push.type === 'voice_signal') {
      if (line instanceof ChannelLine) line.receive(push.session_id, push.data)
      else if (push.from) line?.receive(push.session_id, push.from, push.data)
    }
    if (push.type === 'network_changed' && line instanceof ChannelLine) line.rebuild()
    if (push.type === 'account_update' && push.patch.seat?.state === 'lost') {
      const { reason } = push.patch.seat
      const forgery = describeForgery(app.account(push.account_id))
      toast(forgery ?? t(`unseated_${reason}`), reason === 'failed' ? 'danger' : 'info')
    }
  })

  return { place, room, own, listening, stage, rejoining, forwarded, forwarding, join, leave }
})
