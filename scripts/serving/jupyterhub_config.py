"""A JupyterHub that serves the course. docs/serving.md says how to set it up."""

import sys
from pathlib import Path

c = get_config()  # noqa: F821 (JupyterHub provides it)

# Passwords must not cross a network in the clear. Put an HTTPS proxy in front of this address.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# To log in takes an account on this machine, its password, and membership of this group.
c.JupyterHub.authenticator_class = "pam"
c.PAMAuthenticator.allowed_groups = {"tplib-students"}

# This runs as the student, whenever their server starts. The umask keeps their files from other students.
# With --update after --copy-only, newer lessons come in too, and the old copies stay beside them.
START = """
umask 077
tplib lab ~/tplib-course --copy-only
export JUPYTER_RUNTIME_DIR=~/.run  # the kernels' sockets need a short path
exec jupyterhub-singleuser "$@"
"""
c.Spawner.cmd = ["/bin/sh", "-c", START, "sh"]
c.Spawner.default_url = "/lab/tree/tplib-course/00_start_here.ipynb"
c.Spawner.http_timeout = 120  # a whole class logs in at once
c.Spawner.environment = {
    "PATH": f"{Path(sys.executable).parent}:/usr/local/bin:/usr/bin:/bin",
    "OMP_NUM_THREADS": "1",  # students share the cores
    "OPENBLAS_NUM_THREADS": "1",
}
c.Spawner.args = [
    # Kernels talk through private files. Anyone on the machine could listen to a TCP port.
    "--KernelManager.transport=ipc",
    # Give memory back an hour after the student has closed the page.
    "--MappingKernelManager.cull_idle_timeout=3600",
    "--ServerApp.shutdown_no_activity_timeout=3600",
]
