// Package state copies a world's state to bytes and back.
//
// Each part of the world lists its state once, in a method that takes a Codec.
// That one list serves the retry after a bad step, the state hash, rewinding
// and checkpoints, so they cannot disagree.
//
// The bytes are a run of fields: name length (1 byte), name, element size
// (4 bytes), element count (8 bytes), and the elements as they lie in memory,
// which is little-endian on every supported platform. Reading leaves a field
// that the bytes lack as it is, so older data still opens after a field is
// added. A field's element type must never change: add a new field instead.
package state

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"unsafe"
)

// Codec either writes fields or reads them.
type Codec struct {
	data    []byte
	reading bool
	err     error

	postponed []gap
}

// gap is room in the data for a payload.
type gap struct {
	at      int
	payload []byte
}

// BeginWrite empties the codec, keeping its buffer, and makes it record fields.
func (c *Codec) BeginWrite() { *c = Codec{data: c.data[:0], postponed: c.postponed[:0]} }

// BeginRead makes the codec fill fields from data, which it does not change.
func (c *Codec) BeginRead(data []byte) { *c = Codec{data: data, reading: true} }

// Reading tells whether fields are being overwritten, after which a part has
// to rebuild whatever it derives from them.
func (c *Codec) Reading() bool { return c.reading }

// Bytes is what has been written. It is valid until the next BeginWrite.
func (c *Codec) Bytes() []byte { return c.data }

// Fail records that the data do not fit the world that reads them.
func (c *Codec) Fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// Err is the first fault met in reading. Data left over count as one.
func (c *Codec) Err() error {
	if c.err == nil && c.reading && len(c.data) > 0 {
		return errors.New("the state holds fields that this world does not have")
	}
	return c.err
}

// Slice visits a slice whose length is part of the state. T must hold no
// pointers and no padding.
func Slice[T comparable](c *Codec, name string, s *[]T) {
	size := sizeOf[T]()
	if !c.reading {
		c.write(name, size, bytesOf(*s))
	} else if payload, ok := c.read(name, size); ok {
		count := len(payload) / size
		*s = slices.Grow((*s)[:0], count)[:count]
		copy(bytesOf(*s), payload)
	}
}

// Array visits a slice whose length the scene fixes. T is as for Slice.
func Array[T comparable](c *Codec, name string, s []T) {
	size, target := sizeOf[T](), bytesOf(s)
	if !c.reading {
		c.write(name, size, target)
	} else if payload, ok := c.read(name, size); ok && len(payload) == len(target) {
		copy(target, payload)
	} else if ok {
		c.Fail(fmt.Errorf("state field %s has %d elements, not %d", name, len(payload)/size, len(s)))
	}
}

// Value visits one value. T is as for Slice.
func Value[T comparable](c *Codec, name string, v *T) { Array(c, name, unsafe.Slice(v, 1)) }

// Bulk is Array, but in writing it only leaves room. The slice must stay as it is
// until Fill has copied every part.
func Bulk[T comparable](c *Codec, name string, s []T) {
	if c.reading {
		Array(c, name, s)
		return
	}
	payload := bytesOf(s)
	c.label(name, sizeOf[T](), len(s))
	c.postponed = append(c.postponed, gap{len(c.data), payload})
	c.data = slices.Grow(c.data, len(payload))[:len(c.data)+len(payload)]
}

// Retired passes over a field that earlier programs wrote, if it comes next.
func Retired[T comparable](c *Codec, name string) {
	if c.reading {
		c.read(name, sizeOf[T]())
	}
}

func sizeOf[T comparable]() int {
	var element T
	return int(unsafe.Sizeof(element))
}

func bytesOf[T comparable](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*sizeOf[T]())
}

func (c *Codec) write(name string, size int, payload []byte) {
	c.label(name, size, len(payload)/size)
	c.data = append(c.data, payload...)
}

func (c *Codec) label(name string, size, count int) {
	c.data = append(append(c.data, byte(len(name))), name...)
	c.data = binary.LittleEndian.AppendUint32(c.data, uint32(size))
	c.data = binary.LittleEndian.AppendUint64(c.data, uint64(count))
}

// Expect makes room to write about size more bytes.
func (c *Codec) Expect(size int) { c.data = slices.Grow(c.data, size) }

// Fill copies one of several equal parts of each Bulk field. Parts may be filled at the same time.
func (c *Codec) Fill(part, parts int) {
	for _, g := range c.postponed {
		first, end := part*len(g.payload)/parts, (part+1)*len(g.payload)/parts
		copy(c.data[g.at+first:], g.payload[first:end])
	}
}

// read takes the next field if it has the given name.
func (c *Codec) read(name string, size int) (payload []byte, ok bool) {
	const sizeAndCount = 4 + 8
	end := 1 + len(name)
	if c.err != nil || len(c.data) < end+sizeAndCount || int(c.data[0]) != len(name) || string(c.data[1:end]) != name {
		return nil, false
	}
	storedSize, count := binary.LittleEndian.Uint32(c.data[end:]), binary.LittleEndian.Uint64(c.data[end+4:])
	rest := c.data[end+sizeAndCount:]
	if int(storedSize) != size || count > uint64(len(rest)/size) {
		c.Fail(fmt.Errorf("state field %s is damaged", name))
		return nil, false
	}
	length := int(count) * size
	c.data = rest[length:]
	return rest[:length], true
}
