const key = "takt.theme";
const root = document.documentElement;
const darkSystem = matchMedia("(prefers-color-scheme: dark)");

function kept(): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** The system's theme, until the user chooses one. */
export function applyKeptTheme(): void {
  const apply = () => {
    root.dataset.theme = kept() ?? (darkSystem.matches ? "dark" : "light");
  };
  darkSystem.addEventListener("change", apply);
  apply();
}

export function toggleTheme(): void {
  root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  try {
    localStorage.setItem(key, root.dataset.theme);
  } catch {
    return;
  }
}

/** For what is drawn on a canvas. Gives the function that ends it. */
export function onThemeChange(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(root, { attributeFilter: ["data-theme"] });
  return () => observer.disconnect();
}
