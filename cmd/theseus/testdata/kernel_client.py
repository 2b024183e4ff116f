"""Executes a notebook with nbclient, then interrupts and restarts a kernel with jupyter-client."""

import sys

import nbformat
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient

TIMEOUT = 50


def execute(path: str) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=TIMEOUT).execute()
    nbformat.validate(notebook)
    nbformat.write(notebook, path)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            print(*output.get("data", {}))


def interrupt_and_restart() -> None:
    manager, client = start_new_kernel(kernel_name="theseus")
    try:
        client.execute("x = 1\nprint('running')\nwhile True: pass")
        while client.get_iopub_msg(timeout=TIMEOUT)["msg_type"] != "stream":
            pass
        manager.interrupt_kernel()
        reply = client.get_shell_msg(timeout=TIMEOUT)
        while reply["msg_type"] != "execute_reply":
            reply = client.get_shell_msg(timeout=TIMEOUT)
        print("interrupted:", reply["content"]["ename"])
        print("kept:", client.execute("x", reply=True, timeout=TIMEOUT)["content"]["status"])
        manager.restart_kernel()
        client.wait_for_ready(timeout=TIMEOUT)
        print("restarted:", client.execute("x", reply=True, timeout=TIMEOUT)["content"]["status"])
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


if __name__ == "__main__":
    execute(sys.argv[1])
    interrupt_and_restart()
