#!/bin/bash
python="$HOME/Library/Application Support/Claustro/entorno/bin/python"
if ! "$python" -c "import claustro" >/dev/null 2>&1; then
    echo "Claustro no está instalado, o falta su Python. Abra Instalar."
    exit 1
fi
"$python" -m claustro excel comprobar "$@"
