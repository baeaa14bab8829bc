#!/bin/bash
environment="$HOME/Library/Application Support/Claustro/entorno"
if [ ! -d "$environment" ]; then
    echo "Claustro no está instalado."
    exit 0
fi
"$environment/bin/python" -m claustro excel desinstalar "$@" && rm -rf "$environment"
