import { ArrowDown } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Button } from "./Button";

/** Marks the end of a scrolling column, and floats at the bottom of the view while that is far below. */
export function JumpToEnd({ label }: { label: string }): ReactNode {
  const end = useRef<HTMLDivElement>(null);
  const [isFar, setFar] = useState(false);
  useEffect(() => {
    if (!end.current) return;
    const observer = new IntersectionObserver((entries) => setFar(!entries.at(-1)?.isIntersecting), {
      root: end.current.parentElement,
      rootMargin: "1000% 0px 30%",
    });
    observer.observe(end.current);
    return () => observer.disconnect();
  }, []);
  return (
    <>
      <div className="sticky bottom-14 flex h-0 justify-center">
        {isFar && (
          <Button
            icon={ArrowDown}
            onClick={() => end.current?.scrollIntoView({ block: "end" })}
            className="rounded-full! shadow-float! hover:bg-raised!"
          >
            {label}
          </Button>
        )}
      </div>
      <div ref={end} />
    </>
  );
}
