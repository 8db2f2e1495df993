import type { Documents } from "../documents.js";
import { byId, toast } from "../dom.js";
import { isLink } from "../link.js";

const MAX_BYTES = 200e6;

/** Files come by the Open button or are dropped anywhere; a link may be pasted anywhere. */
export function filesPanel(documents: Documents): void {
  const input = byId("file-input", "input");
  const open = async (list?: FileList | null): Promise<void> => {
    const files = [...(list ?? [])];
    if (files.length === 0) return;
    if (files.reduce((sum, { size }) => sum + size, 0) > MAX_BYTES)
      return toast(`The viewer opens at most ${MAX_BYTES / 1e6} MB.`);
    const read = async (file: File): Promise<[string, Uint8Array]> => [
      file.name,
      new Uint8Array(await file.arrayBuffer()),
    ];
    const contents = await Promise.all(files.map(read)).catch(() => undefined);
    if (contents) await documents.openFiles(new Map(contents));
    else toast("That cannot be read. Drop files, not a folder.");
  };
  byId("open").onclick = () => input.click();
  input.onchange = async () => {
    await open(input.files);
    input.value = "";
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files);
    });
  }
  const paste = (event: ClipboardEvent): void => {
    const [, hash = ""] =
      /^\s*(?:(?:https?|file):[^\s#]*)(#\S+)\s*$/.exec(event.clipboardData?.getData("text") ?? "") ?? [];
    if (!isLink(hash)) return;
    event.preventDefault();
    event.stopPropagation();
    documents.go(hash);
  };
  addEventListener("paste", paste, { capture: true });
}
