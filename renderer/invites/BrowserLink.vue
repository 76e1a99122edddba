<script setup lang="ts">
import { Copy, Presentation } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Invite } from '../../protocol/invites'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { copyLink } from './invites'
import { browserObstacle } from './obstacle'
import ProjectorView from './ProjectorView.vue'
import QrPicture from './QrPicture.vue'
import { t } from './words'

const { account, invite } = defineProps<{ account: AccountView; invite: Invite; link: string }>()

const projecting = ref(false)
const obstacle = computed(() => browserObstacle(invite.link))
const room = computed(() => account.channels[invite.channel_id ?? ''])
</script>

<template>
  <div class="cards">
    <div class="browser">
      <QrPicture class="picture" :text="link" :label="t('qr')" />
      <div class="cards">
        <h3>{{ t('in_browser') }}</h3>
        <input
          class="control code"
          dir="ltr"
          readonly
          :aria-label="t('browser_link')"
          :value="link"
          @click="($event.target as HTMLInputElement).select()"
        />
        <div class="cluster">
          <UiButton small :icon="Copy" @click="attempt(copyLink(link))">
            {{ t('copy_browser') }}
          </UiButton>
          <UiButton small :icon="Presentation" @click="projecting = true">
            {{ t('project') }}
          </UiButton>
        </div>
      </div>
    </div>
    <UiNotice v-if="obstacle" tone="warning">{{ t(`browser_${obstacle}`) }}</UiNotice>
    <ProjectorView
      v-if="projecting"
      :title="room?.name ?? account.server.name"
      :lead="t(room ? 'scan_audience' : 'scan')"
      :link
      @close="projecting = false"
    />
  </div>
</template>

<style scoped>
.browser {
  display: grid;
  grid-template-columns: 116px minmax(0, 1fr);
  align-items: center;
  gap: 14px;
}
.picture {
  border: 1px solid var(--line);
}
input {
  background: var(--sidebar);
  text-overflow: ellipsis;
}
</style>
