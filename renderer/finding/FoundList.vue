<script setup lang="ts">
import { ArrowRight } from 'lucide-vue-next'
import { computed } from 'vue'
import type { Found } from '../../client/bridge-finding'
import UiAvatar from '../ui/UiAvatar.vue'
import { describeCrowd, joinFacts } from './facts'
import { t } from './words'

const { servers } = defineProps<{ label: string; servers: Found[] }>()
const emit = defineEmits<{ pick: [link: string] }>()

const distinct = computed(() => [...new Map(servers.map((one) => [one.link, one])).values()])
</script>

<template>
  <ul class="cards" :aria-label="label">
    <li v-for="server in distinct" :key="server.link">
      <button type="button" class="found" @click="emit('pick', server.link)">
        <UiAvatar :name="server.name" :size="36" />
        <span class="words">
          <strong class="truncate"
            ><bdi>{{ server.name }}</bdi></strong
          >
          <span class="fine"
            ><bdi dir="ltr">{{ server.address }}</bdi></span
          >
          <span v-if="server.joining" class="fine">
            {{ joinFacts(describeCrowd(server), t(server.joining === 'open' ? 'open' : 'invite')) }}
          </span>
        </span>
        <ArrowRight :size="17" class="muted" aria-hidden="true" />
      </button>
    </li>
  </ul>
</template>

<style scoped>
.found {
  display: flex;
  align-items: center;
  gap: 12px;
  inline-size: 100%;
  padding: 9px 12px;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--raised);
  transition: border-color var(--quick);
}
.found:hover {
  border-color: var(--accent);
}
.words {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  overflow-wrap: anywhere;
}
[dir='rtl'] .found > svg {
  scale: -1 1;
}
</style>
