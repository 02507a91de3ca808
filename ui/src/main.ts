/** Starts the window's interface. */

import { mount } from "svelte";

import "./styles/theme.css";
import "./styles/base.css";
import "./styles/controls.css";
import App from "./App.svelte";
import { language } from "./messages";

document.documentElement.lang = language;

mount(App, { target: document.body });
