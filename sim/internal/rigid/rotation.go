package rigid

import (
	"math"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/slosh-sim/slosh/sim/internal/geom"
)

// Compose is the rotation first, followed by then.
func Compose(first, then r3.Rotation) r3.Rotation {
	return r3.Rotation(quat.Mul(quat.Number(then), quat.Number(first)))
}

func undo(q r3.Rotation) r3.Rotation { return r3.Rotation(quat.Conj(quat.Number(q))) }

// Turned is q after a turn about the world's axes, given as axis times angle.
func Turned(q r3.Rotation, turn r3.Vec) r3.Rotation {
	angle, axis := geom.Direction(turn)
	if angle == 0 {
		return q
	}
	sin, cos := math.Sincos(angle / 2)
	q = Compose(q, r3.Rotation{Real: cos, Imag: sin * axis.X, Jmag: sin * axis.Y, Kmag: sin * axis.Z})
	length := math.Sqrt(q.Real*q.Real + q.Imag*q.Imag + q.Jmag*q.Jmag + q.Kmag*q.Kmag)
	return r3.Rotation(quat.Scale(1/length, quat.Number(q)))
}

// turnBetween is the shortest turn that takes one rotation to another.
func turnBetween(from, to r3.Rotation) r3.Vec {
	q := Compose(undo(from), to)
	sin, axis := geom.Direction(r3.Vec{X: q.Imag, Y: q.Jmag, Z: q.Kmag})
	return r3.Scale(math.Copysign(2*math.Atan2(sin, math.Abs(q.Real)), q.Real), axis)
}

// precess advances Euler's equations by the implicit midpoint rule, which keeps
// both the energy and the size of the angular momentum. All is in the body's frame.
func precess(inertia *mat3, spin r3.Vec, dt float64) r3.Vec {
	middle := spin
	for range 2 {
		momentum := inertia.times(middle)
		residual := addScaled(inertia.times(r3.Sub(middle, spin)), dt/2, r3.Cross(middle, momentum))
		var jacobian mat3
		for i, axis := range unitAxes {
			jacobian[i] = addScaled(inertia[i], dt/2, r3.Add(r3.Cross(middle, inertia[i]), r3.Cross(axis, momentum)))
		}
		inverse := jacobian.inverse()
		middle = r3.Sub(middle, inverse.times(residual))
	}
	return r3.Sub(r3.Scale(2, middle), spin)
}
