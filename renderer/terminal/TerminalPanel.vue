<script setup lang="ts">
import { useLocalStorage } from '@vueuse/core'
import { CircleSlash, CircleStop, Ear, Scaling, SquareTerminal } from 'lucide-vue-next'
import { computed, onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { failureOf, request } from '../bridge/commands'
import { nameOf } from '../people/directory'
import { useNavigation } from '../shell/navigation'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import { narrow, touch } from '../ui/screen'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiPanel from '../ui/UiPanel.vue'
import { formatList } from '../ui/wording'
import { Emulator } from './emulator'
import { Keystrokes, withControl } from './keystrokes'
import { useSizing } from './sizing'
import TerminalKeys from './TerminalKeys.vue'
import { useWatching } from './watching'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const navigation = useNavigation()
const channel_id = channel.id

const frame = useTemplateRef<HTMLElement>('frame')
const emulator = shallowRef<Emulator>()
const watching = useWatching(
  () => account,
  channel_id,
  () => emulator.value,
)
const sizing = useSizing(
  () => account,
  () => watching.terminal,
  () => emulator.value,
  frame,
)
const control = shallowRef(false)
const readAloud = useLocalStorage('terminal-read-aloud', false)

const online = computed(() => account.status.state === 'online')
const running = computed(() => watching.terminal?.status === 'running')
const watchers = computed(() =>
  formatList((watching.terminal?.watcher_ids ?? []).map((id) => nameOf(account, id, channel))),
)
const ending = computed(() => t(`ended_${watching.terminal?.ended ?? 'stopped'}`))

const keystrokes = new Keystrokes(
  (content) => request(account.id, 'terminal.write', { channel_id, content, timeout: 0 }),
  (error) => toast(failureOf(error).message, 'danger'),
)

function type(data: string): void {
  if (!running.value || !online.value) return
  sizing.lead()
  if (!keystrokes.add(control.value ? withControl(data) : data))
    toast(t('paste_too_long'), 'danger')
  control.value = false
}

const starting = useAction(() =>
  request(account.id, 'terminal.start', { channel_id, ...sizing.claim() }),
)

function stop(): void {
  askFirst({
    title: t('stop_title'),
    text: t('stop_warning'),
    verb: t('stop'),
    work: () => request(account.id, 'terminal.stop', { channel_id }),
  })
}

watch([emulator, readAloud], () => emulator.value?.readAloud(readAloud.value))

// When someone else starts it, what is being typed in the composer must not land in the shell.
watch(
  () => watching.terminal,
  (now, before) => {
    if (now?.status !== 'running' || before?.status === 'running' || touch.value) return
    const writing = document.activeElement?.matches('input, textarea, [contenteditable]')
    if (!writing && (!before || now.started_by === account.me.id)) emulator.value?.focus()
  },
  { flush: 'post' },
)

onMounted(() => {
  if (!frame.value) return
  emulator.value = new Emulator(frame.value, account.limits.terminal_scrollback_lines, type)
})
onBeforeUnmount(() => emulator.value?.dispose())
</script>

<template>
  <UiPanel :title="t('title')" @close="navigation.panel = null">
    <div class="strip">
      <p class="fine truncate" :title="watchers">
        {{ watchers && t('watching', { names: watchers }) }}
      </p>
      <template v-if="running">
        <UiIconButton
          :icon="Ear"
          :label="t('read_aloud')"
          :aria-pressed="readAloud"
          @click="readAloud = !readAloud"
        />
        <UiIconButton :icon="Scaling" :label="t('fit')" @click="attempt(sizing.fit())" />
        <UiIconButton :icon="CircleStop" :label="t('stop')" @click="stop" />
      </template>
    </div>
    <div class="notices">
      <UiNotice v-if="!online" tone="warning">{{ t('offline') }}</UiNotice>
      <UiNotice v-else-if="watching.drawn && !running">
        {{ ending }}
        <template #action>
          <UiButton small :busy="starting.busy" @click="starting.run()">
            {{ t('start_again') }}
          </UiButton>
        </template>
      </UiNotice>
      <UiNotice v-if="starting.failure && !running" tone="danger">
        {{ starting.failure.message }}
      </UiNotice>
    </div>
    <div class="stage">
      <!-- Hidden and not removed, so that it can be measured before the terminal starts. -->
      <div class="well" :class="{ blank: !watching.drawn }">
        <div ref="frame" class="frame" dir="ltr" />
      </div>
      <div v-if="!watching.drawn && online" class="instead">
        <UiEmptyState
          v-if="watching.failure"
          :icon="CircleSlash"
          :title="t('closed')"
          :text="watching.failure.message"
        >
          <UiButton @click="watching.ask()">{{ t('try_again') }}</UiButton>
        </UiEmptyState>
        <p v-else-if="!watching.terminal" class="muted" role="status">{{ t('loading') }}</p>
        <UiEmptyState
          v-else-if="watching.terminal.reason"
          :icon="CircleSlash"
          :title="t('unavailable')"
          :text="watching.terminal.reason"
        />
        <UiEmptyState
          v-else
          :icon="SquareTerminal"
          :title="t('not_running')"
          :text="t('not_running_hint')"
        >
          <UiButton kind="primary" :busy="starting.busy" @click="starting.run()">
            {{ t('start') }}
          </UiButton>
        </UiEmptyState>
      </div>
    </div>
    <template #footer>
      <div :class="{ blank: !watching.drawn }">
        <TerminalKeys
          v-if="touch || narrow"
          v-model:control="control"
          @press="type"
          @arrow="type(emulator?.arrow($event) ?? '')"
        />
        <p v-if="!touch" class="fine hint">{{ t('leave_hint') }}</p>
      </div>
    </template>
  </UiPanel>
</template>

<style scoped>
.strip {
  display: flex;
  flex: none;
  align-items: center;
  gap: 2px;
  block-size: var(--target);
  margin-block-end: 4px;
  padding-inline: 16px 8px;
}
.strip > p {
  flex: 1;
}
.notices > * {
  margin: 0 8px 8px;
}
.stage {
  position: relative;
  flex: 1;
}
.well {
  position: absolute;
  inset: 0 8px;
  padding: 8px;
  border-radius: var(--radius);
  background: #161513;
  color-scheme: dark;
}
.well:focus-within {
  outline: 2px solid var(--accent);
  outline-offset: -1px;
}
.frame {
  overflow: auto;
  block-size: 100%;
  background: #161513;
  color: #efeae0;
  font-family: var(--font-code);
  font-size: 13px;
  scrollbar-color: #7b7468 transparent;
}
.frame :deep(.xterm) {
  inline-size: max-content;
  min-inline-size: 100%;
}
.frame :deep(.xterm-viewport) {
  overflow: hidden;
  background: none;
}
/* Below this, a phone zooms in on a field that takes the focus. */
.frame :deep(.xterm-helper-textarea) {
  font-size: 16px;
}
.blank {
  visibility: hidden;
}
.instead {
  position: absolute;
  inset: 0;
  display: grid;
  place-content: center;
}
.hint {
  padding: 6px 16px;
}
</style>
