// Loads the data that `scripts.rs` writes.

/* exported loadShard */

/**
 * @param {"search" | "forward"} set
 * @param {number} number
 * @returns {Promise<unknown>}
 */
function loadShard(set, number) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.addEventListener("rows", (event) => {
      resolve(/** @type {CustomEvent<unknown>} */ (event).detail);
    });
    // A whole shard has given its rows by the time that it has loaded. One that was cut short has not.
    script.onload = script.onerror = () => {
      script.remove();
      reject(new Error(`${script.src} could not be loaded`));
    };
    script.src = `data/${set}-${number}.js`;
    document.head.append(script);
  });
}
