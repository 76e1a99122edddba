<script setup lang="ts">
const { as = 'div', detail = '' } = defineProps<{
  title: string
  detail?: string
  as?: 'div' | 'li'
}>()
</script>

<template>
  <component :is="as" class="row">
    <slot name="lead" />
    <div class="words">
      <p class="title truncate">
        <bdi>{{ title }}</bdi>
      </p>
      <p v-if="detail" class="fine">
        <bdi>{{ detail }}</bdi>
      </p>
    </div>
    <slot />
  </component>
</template>

<style scoped>
.row {
  display: flex;
  align-items: center;
  gap: 12px;
}
li.row {
  padding-block: 9px;
}
li.row + li.row {
  border-block-start: 1px solid var(--line);
}
.words {
  flex: 1;
  min-inline-size: 0;
  overflow-wrap: anywhere;
}
.title {
  font-weight: 560;
}
</style>
