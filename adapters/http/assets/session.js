// Who is logged in, and what they may do. The daemon checks every request again.
import { get, post, Refusal } from "./data.js";
import { el } from "./dom.js";
import { ask, field, problemText } from "./forms.js";

const roles = ["viewer", "operator", "planner"];
let visitor = null;

export const may = (role) => roles.indexOf(visitor?.role) >= roles.indexOf(role);
export const isKnown = () => visitor !== null;
export const forget = () => (visitor = null);
export const whyNot = (role) =>
  (visitor?.login_needed ? `This takes a login as ${role}.` : "Nothing can be changed here until a user is added with “cutplan user add”.");

export async function identify() {
  visitor = await get("me");
}

export function userButton() {
  const logOut = () => ask({
    title: `Logged in as ${visitor.name}`,
    body: el("p", `Your role is ${visitor.role}.`),
    confirm: "Log out",
    async act() {
      await post("logout", {});
      location.reload();
    },
  });
  return visitor?.name ? el("button.user", { click: logOut }, visitor.name) : "";
}

export function loginView(loggedIn) {
  const name = el("input", { name: "name", autocomplete: "username", autocapitalize: "none", required: "", autofocus: "" });
  const password = el("input", { name: "password", type: "password", autocomplete: "current-password", required: "" });
  const problem = el("p.problem", { role: "alert" });
  const button = el("button.primary", "Log in");
  async function submit(event) {
    event.preventDefault();
    button.disabled = true;
    problem.textContent = "";
    try {
      await post("login", { name: name.value, password: password.value }, 20_000);
      loggedIn();
    } catch (error) {
      problem.textContent = error instanceof Refusal ? error.message : problemText(error);
      password.select();
    }
    button.disabled = false;
  }
  return {
    mode: "login",
    nodes: [el("form.panel.login", { submit }, el("h1", "Log in"), field("Name", name), field("Password", password), problem, button)],
  };
}
