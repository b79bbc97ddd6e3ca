import type { ReactNode } from 'react';

export function Logo(): ReactNode {
  const icon = document.querySelector<HTMLLinkElement>('link[rel=icon]')?.href;
  return (
    <span className="logo">
      <img src={icon} alt="" />
      Glacis
    </span>
  );
}
