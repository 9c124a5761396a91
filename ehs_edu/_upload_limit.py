"""How large a file the workbench accepts. ``binder/postBuild`` repeats the server's figure."""

UPLOAD_LIMIT = 100 * 2**20
# Jupyter's default is 10 MiB, and it answers a larger upload by dropping the connection.
WEBSOCKET_LIMIT = UPLOAD_LIMIT + 2**20
