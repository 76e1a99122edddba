<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import StagePicture from './StagePicture.vue'
import StageTile from './StageTile.vue'
import { useTiles } from './tiles'
import { t } from './words'

const { account } = defineProps<{ account: AccountView; cramped: boolean }>()
const tiles = useTiles()

// One's own screen gives way to anyone else's, which is the one that cannot be seen otherwise.
const screens = computed(() => {
  const all = tiles.value.flatMap(({ userId, name, screen }) => {
    const own = userId === account.me.id
    const label = own ? t('your_screen') : t('screen_of', { name })
    return screen ? [{ userId, own, label, stream: screen }] : []
  })
  return all.length > 1 ? all.filter(({ own }) => !own) : all
})
const layout = computed(() => {
  if (screens.value.length) return 'screens'
  return tiles.value.some(({ camera }) => camera) ? 'cameras' : 'voices'
})
</script>

<template>
  <section class="stage" :class="[`with-${layout}`, { cramped }]" :aria-label="t('stage')">
    <div v-if="screens.length" class="screens">
      <figure v-for="{ userId, label, stream } in screens" :key="userId">
        <StagePicture :stream :label />
        <figcaption class="truncate" dir="auto">{{ label }}</figcaption>
      </figure>
    </div>
    <ul :class="{ crowded: tiles.length > 3 }">
      <StageTile v-for="tile in tiles" :key="tile.userId" :account :tile />
    </ul>
  </section>
</template>

<style scoped>
.stage {
  display: flex;
  flex: none;
  gap: 4px;
  padding: 6px;
  border-block-end: 1px solid var(--line);
  background: var(--sidebar);
}
ul {
  display: grid;
  flex: 1;
  grid-auto-columns: minmax(76px, 160px);
  grid-auto-flow: column;
  grid-template-rows: minmax(0, 1fr);
  justify-content: center;
  justify-content: safe center;
  gap: 6px;
  overflow: auto;
  padding: 2px;
}
.with-voices {
  block-size: 112px;
}
.with-cameras {
  block-size: 40vh;
}
.with-cameras ul {
  grid-auto-columns: minmax(0, 48vh);
}
.with-cameras .crowded {
  grid-template-rows: repeat(2, minmax(0, 1fr));
}
.with-screens {
  block-size: max(40vh, min(100vh - 280px, 65vh));
}
.with-screens ul {
  flex: 0 0 clamp(116px, 18%, 200px);
  grid-auto-flow: row;
  grid-auto-rows: minmax(74px, 140px);
  grid-template: none / minmax(0, 1fr);
}
.screens {
  display: grid;
  flex: 1;
  grid-template-columns: repeat(auto-fit, minmax(40%, 1fr));
  gap: 6px;
  padding: 2px;
}
figure {
  position: relative;
  overflow: hidden;
  border-radius: var(--radius);
}
figcaption {
  position: absolute;
  inset-block-end: 6px;
  inset-inline-start: 6px;
  max-inline-size: 80%;
  padding: 2px 8px;
  border-radius: var(--radius-sm);
  background: var(--raised);
  font-size: var(--text-sm);
}
@media (max-width: 679px) {
  .with-screens {
    flex-direction: column;
    block-size: 46dvh;
  }
  .with-screens ul {
    flex: 0 0 84px;
    grid-auto-flow: column;
    grid-auto-columns: 116px;
    grid-template: minmax(0, 1fr) / none;
  }
}
.cramped {
  max-block-size: calc(var(--screen-height) * 0.3);
}
.cramped.with-voices,
.cramped.with-screens ul {
  display: none;
}
</style>
