import { frameLoop, QRCamera, QRCanvas } from "qr/dom.js";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";

/** The library would ask for the screen's size in CSS pixels, too few for a pass at arm's length. */
const PICTURE = { facingMode: "environment", width: 1280, height: 720 };

const REASONS: Partial<Record<string, string>> = {
  NotAllowedError: "This page may not use the camera. Allow it in the browser's settings",
  NotFoundError: "This device has no camera",
  NotReadableError: "Another app is using the camera",
};

/** Calls `onCode` for every frame in which it reads one. */
export function Camera({ onCode }: { onCode: (text: string) => void }): ReactNode {
  const video = useRef<HTMLVideoElement>(null);
  const [attempt, setAttempt] = useState(0);
  const [problem, setProblem] = useState<string>();
  const report = useEffectEvent(onCode);
  useEffect(() => {
    const leaving = new AbortController();
    const fail = (error: unknown): void => {
      if (!leaving.signal.aborted) setProblem(REASONS[(error as Error).name] ?? "The camera has stopped");
    };
    if (video.current) film(video.current, leaving.signal, (text) => report(text)).catch(fail);
    return () => leaving.abort();
  }, [attempt]);
  const retry = (): void => {
    setProblem(undefined);
    setAttempt(attempt + 1);
  };
  return (
    <div className="camera">
      <video ref={video} aria-label="The camera's view" />
      {problem && (
        <div role="alert">
          <p>{problem}. You can still type codes.</p>
          <button className="button" onClick={retry}>
            Try the camera again
          </button>
        </div>
      )}
    </div>
  );
}

/** Runs until `signal` ends it, and throws if the camera is refused or taken away. */
async function film(
  video: HTMLVideoElement,
  signal: AbortSignal,
  onCode: (text: string) => void,
): Promise<void> {
  // React's development mode ends each first attempt at once, and two must not share the picture.
  await Promise.resolve();
  signal.throwIfAborted();
  const stream = await navigator.mediaDevices.getUserMedia({ video: PICTURE });
  const [camera, canvas] = [new QRCamera(video, stream), new QRCanvas()];
  await new Promise<void>((resolve, reject) => {
    const stopLoop = frameLoop(() => {
      camera.readFrame(canvas, true).then((text) => typeof text === "string" && onCode(text), reject);
    }, video);
    const stop = (): void => {
      stopLoop();
      camera.stop();
      resolve();
    };
    for (const track of stream.getTracks()) {
      track.addEventListener("ended", () => reject(new Error("The camera was taken away")));
    }
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
  });
}
