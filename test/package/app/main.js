import { createScene } from 'cellwright';
import { createElement, StrictMode, useEffect, useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';

/** Strict mode mounts this twice, so one canvas must take a second scene after the first is gone. */
function Result() {
  const canvas = useRef(null);
  const [cells, setCells] = useState();
  useEffect(() => {
    let mounted = true;
    const scene = createScene({ canvas: canvas.current });
    const cut = scene.load('/bracket.vtu').clip({ normal: 'x' });
    scene.add(cut, { color: 'red' });
    scene.start();
    scene.settled().then(() => mounted && setCells(cut.output.cellCount));
    return () => {
      mounted = false;
      scene.dispose();
    };
  }, []);
  return [
    createElement('canvas', { key: 'canvas', ref: canvas, style: { width: 160, height: 120 } }),
    cells && createElement('output', { key: 'output' }, cells),
  ];
}

createRoot(document.getElementById('root')).render(
  createElement(StrictMode, {}, createElement(Result)),
);
