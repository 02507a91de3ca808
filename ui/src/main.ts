/** Starts the window's interface. */

import { mount } from "svelte";

import "./styles/theme.css";
import "./styles/base.css";
import "./styles/controls.css";
import App from "./App.svelte";
import { direction, language } from "./messages";

document.documentElement.lang = language;
document.documentElement.dir = direction;

mount(App, { target: document.body });
