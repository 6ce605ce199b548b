/**
 * What compression may refer to before a patch has said anything, with the likeliest last, where it is
 * cheapest to reach. Every link of version 1 depends on every byte: this is never edited.
 */
export const DICTIONARY = new TextEncoder().encode(`.svg") .obj") .png") .mp3") .wav")
tetrahedron() octahedron() dodecahedron() icosahedron() tesseract() surface(terrain(extrude(lathe(
superformula(harmonograph(spirograph(lsystem(bezier(spline(grid(plot(dot(arc(rect(ellipse(heart()
bulge(twist(ripple(wobble(skew(fold(crush(vortex(polygonize(glitch(jitter(bounce(warp(tile(around(
integrate(lorenz(rossler(simplex(random(hold(midi2hz(quantize(adsr(drive(reverb(highpass(bandpass(
svg("model("image("raster("audio("mic() midi(cc(mouse() follow(scenes(ease(reverse(shift(dash(
smoothstep(clamp(floor(round(fract(sqrt(abs(exp(log(min(max(tanh(atan2(length(angle(polar(
/* */ // The frequency of the left and right speaker is a note that you can hear, with each shape on the
// Drag this to change how it turns in time. A Lissajous figure, its phase and ratio: wave, curve, point
radius = speed = depth = width: amount = attack: release: closed: 1 seed: step: 1) if  then  else
sphere() torus() knot(helix(spiral(rose(star(5) polygon(6) triangle() path([(0, 0), (1, 1)]) draw([
feedback(prev => delay(echo(lowpass(smooth(noise() pulse(saw(tri(ramp(cosine(
  |> kaleidoscope(6)
  |> mirror()
  |> swirl(
  |> trace(
  |> brightness(
  |> color(1, 0.5, 0)
map(sum(1..8, k => repeat(12, i => mix(square(), text("hello") |> at(110)
bpm = 120
freq = seq("C2 E2 [G2 A2] <C3 Eb3 Bb2>")
kick = env(gate("x ~ x [~ x]"), decay: 150ms)
screen(persistence: 40ms, focus: glow: 0.4)
a = handle(-0.5, -0.5)
b = handle(0.5, 0.5)
size = slider(0.5, 0, 1)
phase = slider(90deg, 0deg, 360deg)
lissajous(3, 2, 110, phase: (cos(tau * u), sin(tau * u))
x = sin(2pi * 330 * t + phase)
y = sin(2pi * 220 * t)
cube() * 0.4
  |> rotate(lfo(0.2) * 0.25
  |> move(0, 0.3) |> scale(0.8)
  |> spin(0.1, axis: "y")
  |> perspective(60deg)
sine(55) * circle(440) + line(a, b)
`);
