import '@fontsource-variable/inter/wght.css'
import './design/tokens.css'
import './design/base.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import { i18n } from './i18n/words'
import ParlorApp from './shell/ParlorApp.vue'

createApp(ParlorApp).use(createPinia()).use(i18n).mount('#app')
