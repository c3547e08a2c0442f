// Command peer stands in for other people's software, with Go's sumdb/note and sumdb/tlog doing all the maths.
//
//	peer read DIR  checks a ledger's notes, roots, consistency proofs and tiles, and prints how many
//	peer write     prints the key of a log of its own, and that log's requests to a witness
package main

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

const tileHeight = 8

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func require(holds bool, format string, args ...any) {
	if !holds {
		log.Fatalf(format, args...)
	}
}

// cosigner verifies C2SP cosignature/v1, which sumdb/note does not have built in.
type cosigner struct {
	name string
	id   uint32
	key  ed25519.PublicKey
}

func newCosigner(vkey string) cosigner {
	parts := strings.SplitN(vkey, "+", 3)
	key := must(base64.StdEncoding.DecodeString(parts[2]))
	require(key[0] == 4, "not a cosigner's key")
	return cosigner{parts[0], uint32(must(strconv.ParseUint(parts[1], 16, 32))), key[1:]}
}

func (c cosigner) Name() string    { return c.name }
func (c cosigner) KeyHash() uint32 { return c.id }
func (c cosigner) Verify(text, signature []byte) bool {
	message := fmt.Sprintf("cosignature/v1\ntime %d\n%s", binary.BigEndian.Uint64(signature), text)
	return ed25519.Verify(c.key, []byte(message), signature[8:])
}

// tree is Go's own tree over some records.
type tree struct {
	size   int64
	hashes []tlog.Hash
}

func (t *tree) add(record []byte) {
	t.hashes = append(t.hashes, must(tlog.StoredHashes(t.size, record, t))...)
	t.size++
}

func (t *tree) ReadHashes(indexes []int64) (hashes []tlog.Hash, _ error) {
	for _, index := range indexes {
		hashes = append(hashes, t.hashes[index])
	}
	return hashes, nil
}

// folder holds C2SP tlog-tiles, whose paths are Go's without the height.
type folder string

func (f folder) tile(tile tlog.Tile) []byte {
	path := strings.NewReplacer("tile/8/data/", "tile/entries/", "tile/8/", "tile/").Replace(tile.Path())
	return must(os.ReadFile(filepath.Join(string(f), path)))
}

func (f folder) Height() int                     { return tileHeight }
func (f folder) SaveTiles([]tlog.Tile, [][]byte) {}
func (f folder) ReadTiles(tiles []tlog.Tile) (data [][]byte, _ error) {
	for _, tile := range tiles {
		data = append(data, f.tile(tile))
	}
	return data, nil
}

// tilesOf lists the tiles that a checkpoint of this size needs.
func tilesOf(size int64) (tiles []tlog.Tile) {
	for level := 0; size > 0; level, size = level+1, size>>tileHeight {
		for n := int64(0); n<<tileHeight < size; n++ {
			width := size - n<<tileHeight
			if width > 1<<tileHeight {
				width = 1 << tileHeight
			}
			tiles = append(tiles, tlog.Tile{H: tileHeight, L: level, N: n, W: int(width)})
		}
	}
	return tiles
}

func (f folder) entries(tile tlog.Tile) (entries [][]byte) {
	tile.L = -1
	for rest := f.tile(tile); len(rest) > 0; {
		end := 2 + int(binary.BigEndian.Uint16(rest))
		entries, rest = append(entries, rest[2:end]), rest[end:]
	}
	require(len(entries) == tile.W, "bundle %s has %d entries", tile.Path(), len(entries))
	return entries
}

func read(dir folder) any {
	var given struct {
		Key, Witness string
		Notes        []string // in order of size
		Proofs       []struct {
			Old, New int64
			Hashes   tlog.TreeProof
		}
	}
	must(0, json.Unmarshal(must(os.ReadFile(filepath.Join(string(dir), "ledger.json"))), &given))
	verifiers := note.VerifierList(must(note.NewVerifier(given.Key)), newCosigner(given.Witness))
	own, roots, seen, bundles := &tree{}, map[int64]tlog.Hash{}, map[tlog.Tile]bool{}, 0

	for _, signed := range given.Notes {
		opened := must(note.Open([]byte(signed), verifiers))
		require(len(opened.Sigs) == 2, "a note has %d good signatures", len(opened.Sigs))
		lines := strings.Split(opened.Text, "\n")
		head := tlog.Tree{N: must(strconv.ParseInt(lines[1], 10, 64)), Hash: must(tlog.ParseHash(lines[2]))}
		roots[head.N] = head.Hash

		for _, tile := range tilesOf(head.N) {
			if seen[tile] {
				continue
			}
			seen[tile] = true
			if tile.L == 0 {
				bundles++
				for _, entry := range dir.entries(tile)[own.size-tile.N<<tileHeight:] {
					own.add(entry)
				}
			}
			require(bytes.Equal(dir.tile(tile), must(tlog.ReadTileData(tile, own))), "tile %s differs", tile.Path())
		}
		require(must(tlog.TreeHash(head.N, own)) == head.Hash, "the root of %d differs", head.N)

		// As a client would: prove the first and last entries from the tiles, which are checked up to the root.
		for _, index := range []int64{0, head.N - 1} {
			proof := must(tlog.ProveRecord(head.N, index, tlog.TileHashReader(head, dir)))
			must(0, tlog.CheckRecord(proof, head.N, head.Hash, index, own.hashes[tlog.StoredHashIndex(0, index)]))
		}
	}
	for _, proof := range given.Proofs {
		must(0, tlog.CheckTree(proof.Hashes, proof.New, roots[proof.New], proof.Old, roots[proof.Old]))
		require(reflect.DeepEqual(proof.Hashes, must(tlog.ProveTree(proof.New, proof.Old, own))), "a proof differs")
	}
	return map[string]int{"notes": len(roots), "proofs": len(given.Proofs), "tiles": len(seen), "bundles": bundles}
}

func write() any {
	const origin = "go.example.org"
	private, public, err := note.GenerateKey(rand.Reader, origin)
	signer := must(note.NewSigner(must(private, err)))
	own, requests := &tree{}, []string{}
	for step := 1; step <= 100; step++ {
		old := own.size
		for i := 0; i < step; i++ {
			own.add([]byte(fmt.Sprint(own.size)))
		}
		request := fmt.Sprintf("old %d\n", old)
		if old > 0 {
			for _, hash := range must(tlog.ProveTree(own.size, old, own)) {
				request += hash.String() + "\n"
			}
		}
		text := fmt.Sprintf("%s\n%d\n%s\n", origin, own.size, must(tlog.TreeHash(own.size, own)))
		requests = append(requests, request+"\n"+string(must(note.Sign(&note.Note{Text: text}, signer))))
	}
	return map[string]any{"key": public, "requests": requests}
}

func main() {
	if os.Args[1] == "read" {
		must(0, json.NewEncoder(os.Stdout).Encode(read(folder(os.Args[2]))))
	} else {
		must(0, json.NewEncoder(os.Stdout).Encode(write()))
	}
}
