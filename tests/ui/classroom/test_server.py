import os
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

from browser_driver import free_port
from phone_driver import request


def test_under_a_base_path_the_printed_address_leads_to_the_app_and_to_the_phones_page(tmp_path):
    port = free_port()
    environment = os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": "my/school", "STRATVIZ_ROOMS": str(tmp_path / "db")}
    command = [sys.executable, "-m", "stratviz", "app", "--no-browser", "--host", "127.0.0.1", "--port", str(port)]
    with subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(line for line in server.stdout if line.startswith("StratViz is at")).split()[3]
            assert address == f"http://127.0.0.1:{port}/my/school"
            assert (
                build_opener(ProxyHandler({})).open(address).status == 200
                and b"Room code" in request(f"{address}/play")[1]
            )
            assert request(f"http://127.0.0.1:{port}/play")[0] == 404
            server.terminate()
            assert server.wait(60) == 0 or os.name == "nt"
        finally:
            server.kill()
