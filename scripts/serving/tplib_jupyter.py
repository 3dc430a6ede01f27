"""A Jupyter server extension that saves tplib's widgets as their still pictures.

A saved notebook would otherwise point at widgets that went with the kernel, and open the next day on
"Error displaying widget". It stands outside the package so that the server need not import NumPy.
"""

from typing import Any

VIEW = "application/vnd.jupyter.widget-view+json"
SIGNATURE = ": run this cell for the controls"  # ends the text form of each of tplib's widgets


def keep_stills(model: dict[str, Any], **_: object) -> None:
    """Drop the live view from each output of ours in a notebook that is about to be saved."""
    if model.get("type") != "notebook" or not isinstance(model.get("content"), dict):
        return
    for cell in model["content"].get("cells", ()):
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if "image/png" in data and "".join(data.get("text/plain", "")).endswith(SIGNATURE):
                data.pop(VIEW, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_stills)
