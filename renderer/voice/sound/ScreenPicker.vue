<script setup lang="ts">
import { computed, onUnmounted, shallowRef } from 'vue'
import type { ScreenSource } from '../../../client/bridge-sound'
import { useApp } from '../../bridge/app'
import { send } from '../../bridge/commands'
import { useAction } from '../../ui/action'
import { toast } from '../../ui/toasts'
import UiDialog from '../../ui/UiDialog.vue'
import UiLoading from '../../ui/UiLoading.vue'
import UiNotice from '../../ui/UiNotice.vue'
import UiSection from '../../ui/UiSection.vue'
import { t } from './words'

const PICTURE = { width: { max: 1920 }, height: { max: 1080 }, frameRate: { max: 15 } }

const emit = defineEmits<{ pick: [stream: MediaStream]; close: [] }>()
const sources = shallowRef<(ScreenSource & { picture: string })[]>([])
let closed = false

const groups = computed(() =>
  (['screen', 'window'] as const)
    .map((kind) => ({ kind, members: sources.value.filter((one) => one.kind === kind) }))
    .filter(({ members }) => members.length > 0),
)

const listing = useAction(async () => {
  const found = await send('screen.list', {})
  if (closed) return
  sources.value = found.map((source) => {
    const jpeg = new Blob([source.thumbnail.slice()], { type: 'image/jpeg' })
    return { ...source, picture: URL.createObjectURL(jpeg) }
  })
})

async function share(): Promise<void> {
  const stream = await navigator.mediaDevices.getDisplayMedia({ video: PICTURE })
  if (closed) stream.getTracks().forEach((track) => track.stop())
  else emit('pick', stream)
}

const sharing = useAction(async (id: string) => {
  await send('screen.choose', { id })
  await share()
})

// A browser has a picker of its own, and reports a cancelled one as a refusal.
const web = useApp().view?.system.web
if (!web) void listing.run()
else {
  share().catch((error: Error) => {
    if (error.name !== 'NotAllowedError') toast(t('nothing_to_share'), 'danger')
    emit('close')
  })
}
onUnmounted(() => {
  closed = true
  for (const { picture } of sources.value) URL.revokeObjectURL(picture)
})
</script>

<template>
  <UiDialog v-if="!web" :title="t('share_screen')" @close="emit('close')">
    <UiLoading :action="listing" :label="t('finding_screens')">
      <UiNotice v-if="sharing.failure" tone="danger">{{ t('share_failed') }}</UiNotice>
      <UiNotice v-if="groups.length === 0" tone="warning">{{ t('nothing_to_share') }}</UiNotice>
      <UiSection v-for="{ kind, members } in groups" :key="kind" :title="t(`${kind}s`)">
        <div class="sources">
          <button
            v-for="source in members"
            :key="source.id"
            type="button"
            :data-source="kind"
            @click="sharing.run(source.id)"
          >
            <img v-if="source.thumbnail.length > 0" class="picture" :src="source.picture" alt="" />
            <span v-else class="picture" />
            <bdi class="truncate">{{ source.name }}</bdi>
          </button>
        </div>
      </UiSection>
    </UiLoading>
  </UiDialog>
</template>

<style scoped>
.sources {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 10px;
}
button {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding: 6px;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius);
  font-size: var(--text-sm);
  text-align: center;
}
button:hover {
  border-color: var(--accent);
  background: var(--accent-soft);
}
.picture {
  inline-size: 100%;
  aspect-ratio: 16 / 9;
  border-radius: var(--radius-sm);
  background: var(--hover);
  object-fit: contain;
}
</style>
