#!/usr/bin/env bash
# Runs the nginx configurations of docs/operating.md on loopback, before the demo's ledger.
# It needs a build, nginx, openssl and curl. Usage: test/web/nginx.sh [FIRST OF TWO FREE PORTS]
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
started=()
trap 'kill "${started[@]}"; wait; rm -rf "$work"' EXIT
export TMPDIR=$work ALLOT_RELAYS= NODE_EXTRA_CA_CERTS=$work/fullchain.pem CURL_CA_BUNDLE=$work/fullchain.pem
export NO_PROXY=127.0.0.1 no_proxy=127.0.0.1
port=${1:-18443}
live=https://127.0.0.1:$port static=https://127.0.0.1:$((port + 1))

value() { node -p 'JSON.parse(fs.readFileSync(process.argv[1]))[process.argv[2]]' "$work/$1.json" "$2"; }
ask() { curl --silent --show-error --dump-header - --output /dev/null "$@"; }
expect() {
  local found
  found=$("${@:3}")
  grep -qiE "$2" <<<"$found" || { printf 'FAILED: %s\n%s\n' "$1" "$found"; exit 1; }
  echo "ok: $1"
}

openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1 \
  -keyout "$work/privkey.pem" -out "$work/fullchain.pem" 2>/dev/null
node dist/allot.js demo --json >"$work/demo.json" 2>/dev/null
dir=$(value demo dir) key=$(value demo key) token=$(value demo token) id=$(value demo id)
node dist/allot.js publish "$work/site" --dir "$dir" --url "$static" >/dev/null 2>&1
node dist/allot.js serve --dir "$dir" --port 0 --url "$live" --trust-proxy --json >"$work/serve.json" 2>"$work/log" &
started+=($!)
until [ -s "$work/serve.json" ]; do kill -0 $! && sleep 0.2; done

{
  echo "daemon off; master_process off; user $(id -un) $(id -gn); pid $work/pid; events {} http { access_log off;"
  for kind in client_body proxy fastcgi uwsgi scgi; do echo "${kind}_temp_path $work/$kind;"; done
  awk -v port="$port" '/^```/ { on = /nginx/; next } on { if (sub(/listen 443/, "listen 127.0.0.1:" port)) port++; print }' docs/operating.md |
    sed "s|/etc/ssl/allot|$work|; s|/var/cache/nginx|$work|; s|/var/www/draws|$work/site|; s|127.0.0.1:8080|$(value serve url | cut -d/ -f3)|"
  echo "}"
} >"$work/nginx.conf"
nginx -e stderr -c "$work/nginx.conf" &
started+=($!)
until ask "$live/healthz" >/dev/null 2>&1; do kill -0 $! && sleep 0.2; done

for site in "$live" "$static"; do
  expect "$site verifies" ^VALID node verifier/dist/allot-verify.js "$site/" --key "$key"
  expect "a draw's page verifies" ^VALID node verifier/dist/allot-verify.js "$site/draws/$id/" --key "$key"
  expect "a tile is immutable" immutable ask "$site/tile/0/000.p/5"
  expect "entries are compressed" 'encoding: gzip' ask --compressed "$site/tile/entries/000.p/5"
  expect "the checkpoint is open to all" 'allow-origin: \*' ask "$site/checkpoint"
  expect "a script has its type" text/javascript ask "$site/assets/site.js"
done
expect "pages are compressed" 'encoding: gzip' ask --compressed "$live/draws/$id/"
expect "pages are cached" . grep -rlF "KEY: http://allot/draws/$id/" "$work/allot"

jar=(--cookie "$work/jar" --cookie-jar "$work/jar")
expect "the cookie is Secure" 'HttpOnly; Secure' ask "${jar[@]}" -d "token=$token" "$live/console/sign-in"
expect "the console opens" '^HTTP/1.1 200' ask "${jar[@]}" "$live/console/"
expect "and is not cached for others" '^HTTP/1.1 303' ask "$live/console/"
expect "another origin is refused" '^HTTP/1.1 403' ask "${jar[@]}" -H "Origin: https://other.example" -d "" "$live/console/sign-out"
{ echo application; seq -f "A-%09g" 150000; } >"$work/table.csv"
expect "a table over nginx's usual limit is read" 'location: .*check' ask "${jar[@]}" -H "Origin: $live" \
  -F kind=ranking -F winners=9 -F "file=@$work/table.csv" "$live/console/drafts/$(printf %032d 0)/table"
expect "a long reveal is refused" '^HTTP/1.1 413' ask --data-binary "@$work/table.csv" "$live/api/v1/draws/$id/reveals"

guess() { ask --interface "$1" -H "X-Forwarded-For: 192.0.2.$2" -d token=guess "$live/console/sign-in"; }
for n in {1..10}; do guess 127.0.0.2 "$n" >/dev/null; done
expect "a guesser is stopped, whatever address it claims" '^HTTP/1.1 429' guess 127.0.0.2 11
expect "and nobody else is" '^HTTP/1.1 401' guess 127.0.0.3 11
echo "All passed, with $(nginx -v 2>&1)."
