<script setup lang="ts">
import FindServers from '../finding/FindServers.vue'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

const LINK_START = 'parlor://…'

const joining = useJoining()
const action = useAction(joining.openLink)

function pick(link: string): void {
  joining.link = link
  void action.run()
}

// A one-line field turns line breaks into spaces, which would cut a link that a mail had wrapped.
function paste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text') ?? ''
  if (!text.trim().includes('\n')) return
  event.preventDefault()
  joining.link = text
}
</script>

<template>
  <StepFrame :title="t('join')" :lead="t('link_lead')" back="choose">
    <UiForm :action>
      <UiField
        v-model="joining.link"
        name="link"
        :label="t('invite_link')"
        :placeholder="joining.inBrowser ? undefined : LINK_START"
        :hint="t('link_hint')"
        focused
        @paste="paste"
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('continue')
        }}</UiButton></template
      >
    </UiForm>
    <UiButton v-if="joining.inBrowser" kind="link" @click="joining.openOwnServer()">{{
      t('without_link')
    }}</UiButton>
    <FindServers v-else @pick="pick" />
  </StepFrame>
</template>
