#!/bin/bash
environment="$HOME/Library/Application Support/Claustro/entorno"
project=$(cd "${0%/*}/.." && pwd)
suitable='import sys; sys.exit(sys.version_info[:2] not in [(3, 11), (3, 12), (3, 13)])'

for candidate in python3.13 python3.12 python3.11 python3 ""; do
    [ -n "$candidate" ] && "$candidate" -c "$suitable" >/dev/null 2>&1 && break
done
if [ -z "$candidate" ]; then
    echo "Falta Python 3.11, 3.12 o 3.13."
    echo "Descargue Python 3.13 de https://www.python.org/downloads/ e instálelo. Después, vuelva a abrir Instalar."
    exit 1
fi

echo "Instalando Claustro. Puede tardar unos minutos y necesita conexión a internet."
if ! { "$candidate" -m venv "$environment" &&
    "$environment/bin/python" -m pip install --quiet --disable-pip-version-check --upgrade "$project"; }; then
    echo "No se pudo instalar Claustro. Compruebe la conexión a internet y vuelva a intentarlo."
    exit 1
fi
"$environment/bin/python" -m claustro excel instalar "$@"
