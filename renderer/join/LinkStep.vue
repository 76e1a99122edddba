<script setup lang="ts">
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'

const joining = useJoining()
const action = useAction(joining.openLink)

// A one-line field turns line breaks into spaces, which would cut a link that a mail had wrapped.
function paste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text') ?? ''
  if (!text.trim().includes('\n')) return
  event.preventDefault()
  joining.link = text
}
</script>

<template>
  <StepFrame
    title="Join a server"
    lead="Paste the link that you were sent. Nothing is contacted until you continue."
    back="choose"
  >
    <UiForm :action>
      <UiField
        v-model="joining.link"
        name="link"
        label="Invite link"
        placeholder="parlor://…"
        hint="A reset link or a server’s address works too."
        focused
        @paste="paste"
      />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">Continue</UiButton></template
      >
    </UiForm>
  </StepFrame>
</template>
