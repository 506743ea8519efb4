// Draws the pictures of the demo's products, and writes them to src/modules/store/demo/pictures. Build first.
import { mkdirSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { shrink, SIDES } from '../dist/src/modules/catalog/images/prepare-image.js';

const FOLDER = 'src/modules/store/demo/pictures';

const times = (count, draw) => Array.from({ length: count }, (_, index) => draw(index)).join('');

/** A gradient from left to right, as light from the left gives a round thing. */
const shading = (id, ...colors) =>
  `<linearGradient id="${id}">${colors.map((color, at) => `<stop offset="${at / (colors.length - 1)}" stop-color="${color}"/>`).join('')}</linearGradient>`;

const blurred = (shape, opacity = 0.3) => `<g fill="#2b2118" opacity="${opacity}" filter="url(#soft)">${shape}</g>`;

/** A thing on a table before a wall. */
const standing = (wall, table, thing) => `
  ${shading('wall', '#ffffff55', '#ffffff00', '#00000014')}
  <rect width="1000" height="1000" fill="${wall}"/><rect y="640" width="1000" height="360" fill="${table}"/>
  <path d="M120 0h230L250 640H0V420zM400 0h150L430 640H290z" fill="#fff" opacity=".2" filter="url(#soft)"/>
  <rect width="1000" height="1000" fill="url(#wall)"/>${thing}`;

/** A thing on a table, seen from above. */
const lying = (table, thing) =>
  `${shading('light', '#ffffff44', '#ffffff00', '#00000012')}<rect width="1000" height="1000" fill="${table}"/><rect width="1000" height="1000" fill="url(#light)"/>${thing}`;

const mug = (dark, middle, light) => `
  ${shading('glaze', middle, light, middle, middle, dark)}${shading('clay', '#d9c3a3', '#eadac0', '#d2b994', '#b59a74')}
  ${blurred('<ellipse cx="540" cy="778" rx="270" ry="42"/>', 0.4)}
  <path d="M650 400c190-30 200 250-10 250" fill="none" stroke="${dark}" stroke-width="50"/>
  <path d="M650 394c186-30 192 244-10 246" fill="none" stroke="${middle}" stroke-width="30"/>
  <path d="M272 640l6 84c4 84 380 84 384 0l6-84z" fill="url(#clay)"/>
  <path d="M260 300l12 362c30 34 70 30 110 46s90 4 130 2 120-10 156-50l12-360z" fill="url(#glaze)"/>
  ${times(70, (at) => `<circle cx="${290 + ((at * 137) % 360)}" cy="${370 + ((at * at * 31) % 290)}" r="${1 + (at % 3) * 0.7}" fill="#3a2c1e" opacity=".35"/>`)}
  <ellipse cx="470" cy="300" rx="210" ry="52" fill="#f1e8d8"/><ellipse cx="470" cy="302" rx="194" ry="42" fill="#d9cbb4"/>
  <path d="M296 320c60-36 288-36 348 0-60 32-288 32-348 0z" fill="#4a2b17"/>
  <path d="M330 390l6 220" stroke="#fff" stroke-width="20" stroke-linecap="round" opacity=".3" filter="url(#faint)"/>`;

const PAN = `
  <radialGradient id="iron" cx=".42" cy=".4"><stop stop-color="#4a4a4c"/><stop offset="1" stop-color="#262628"/></radialGradient>
  <g transform="rotate(-38 500 500)">
    ${blurred('<circle cx="396" cy="530" r="280"/><rect x="640" y="495" width="300" height="76" rx="38"/>', 0.45)}
    <path d="M640 440c50 30 130 26 240 14a46 46 0 0 1 0 92c-110-12-190-16-240 14z" fill="#2c2c2e"/>
    <ellipse cx="872" cy="500" rx="28" ry="15" fill="#cdb79b"/>
    <circle cx="400" cy="500" r="280" fill="#3b3b3d"/><circle cx="400" cy="500" r="266" fill="#1b1b1c"/>
    <circle cx="400" cy="500" r="222" fill="url(#iron)"/>
    <path d="M300 430c30-70 150-70 190-10s50 130-20 170-110 20-160-20-30-100-10-140z" fill="#fbf6ea" stroke="#d9a95b" stroke-width="5"/>
    <circle cx="400" cy="495" r="52" fill="#f3a81c"/><circle cx="392" cy="474" r="13" fill="#fff" opacity=".6" filter="url(#faint)"/>
    ${times(12, (at) => `<rect x="${325 + ((at * 53) % 160)}" y="${420 + ((at * at * 29) % 160)}" width="13" height="5" rx="2" fill="#55813c"/>`)}
  </g>`;

const DISH = `
  ${shading('china', '#efece6', '#ffffff', '#f1eee8', '#cfcabf')}
  <radialGradient id="sugar"><stop stop-color="#b5651d"/><stop offset=".6" stop-color="#dc9a3c"/><stop offset="1" stop-color="#f2d488"/></radialGradient>
  ${blurred('<ellipse cx="545" cy="722" rx="330" ry="66"/>', 0.35)}
  <path d="M180 500l26 160c30 130 558 130 588 0l26-160z" fill="url(#china)"/>
  ${times(23, (at) => {
    const angle = (Math.PI * (at + 1)) / 24;
    return `<path d="M${500 - 314 * Math.cos(angle)} ${520 + 112 * Math.sin(angle)}L${500 - 292 * Math.cos(angle)} ${650 + 96 * Math.sin(angle)}" stroke="#b9b3a6" stroke-width="5" stroke-linecap="round" opacity=".45"/>`;
  })}
  <ellipse cx="500" cy="500" rx="322" ry="114" fill="#fff"/><ellipse cx="500" cy="502" rx="296" ry="98" fill="#e4dfd3"/>
  <ellipse cx="500" cy="514" rx="282" ry="86" fill="url(#sugar)"/>
  ${times(16, (at) => `<ellipse cx="${310 + ((at * 149) % 380)}" cy="${478 + ((at * at * 17) % 76)}" rx="${16 + (at % 4) * 7}" ry="${5 + (at % 3) * 2}" fill="#7a3b10" opacity=".5" filter="url(#faint)"/>`)}
  <path d="M580 490c20-50 70-60 104-50-14 40-60 62-104 50z" fill="#4f8a4b"/>
  <circle cx="560" cy="478" r="32" fill="#b8233f"/><circle cx="506" cy="490" r="24" fill="#39406b"/><circle cx="550" cy="467" r="8" fill="#fff" opacity=".4"/>`;

const pencil = (x, y, angle) => `
  <g transform="translate(${x} ${y}) rotate(${angle})">${blurred('<rect x="4" y="14" width="26" height="500"/>')}
  <rect width="26" height="460" rx="3" fill="#2f2f31"/><rect x="8" width="9" height="460" fill="#4b4b4e"/>
  <path d="M0 460h26l-13 56z" fill="#e3c79c"/><path d="M9 499h8l-4 17z" fill="#222"/></g>`;

const LINEN = `<pattern id="linen" width="7" height="7" patternUnits="userSpaceOnUse"><path d="M0 1h7" stroke="#fff" opacity=".16"/><path d="M1 0v7" stroke="#000" opacity=".1"/></pattern>`;

const NOTEBOOK = `
  ${LINEN}<g transform="rotate(-7 500 500)">${blurred('<rect x="250" y="205" width="460" height="640" rx="20"/>', 0.45)}
  <path d="M560 800v84l16-16 16 16v-84z" fill="#c2603f"/><rect x="238" y="190" width="452" height="630" rx="16" fill="#f3ecdc"/>
  <rect x="230" y="180" width="450" height="630" rx="16" fill="#5f7a68"/><rect x="230" y="180" width="450" height="630" rx="16" fill="url(#linen)"/>
  <rect x="262" y="180" width="7" height="630" opacity=".16"/><rect x="604" y="180" width="24" height="630" fill="#33443a"/>
  <rect x="330" y="300" width="210" height="104" rx="5" fill="#f3ecdc"/><path d="M356 338h158M356 370h110" stroke="#a89e88" stroke-width="3"/></g>
  ${pencil(790, 260, 5)}`;

const OPEN_NOTEBOOK = `
  ${shading('fold', '#00000000', '#00000030', '#00000000')}
  <g transform="rotate(4 500 500)">${blurred('<rect x="120" y="255" width="790" height="540" rx="20"/>', 0.4)}
  <rect x="100" y="230" width="800" height="540" rx="16" fill="#5f7a68"/><rect x="114" y="242" width="772" height="516" rx="10" fill="#faf5e8"/>
  ${times(14, (at) => `<path d="M150 ${300 + at * 31}h310M540 ${300 + at * 31}h310" stroke="#cfc7b2" stroke-width="2"/>`)}
  <rect x="455" y="242" width="90" height="516" fill="url(#fold)"/><path d="M496 242l40 590 10-18 16 14-46-586z" fill="#c2603f"/></g>
  ${pencil(800, 290, 22)}`;

const CALENDAR = `
  <rect width="1000" height="1000" fill="#e6dccd"/>${blurred('<rect x="275" y="165" width="480" height="730"/>')}
  <path d="M400 150l100-84 100 84" fill="none" stroke="#7b6a52" stroke-width="4"/><circle cx="500" cy="66" r="8" fill="#4b4338"/>
  <rect x="260" y="150" width="480" height="730" fill="#fffdf7"/><rect x="296" y="200" width="408" height="320" fill="#f4dcc0"/>
  <circle cx="590" cy="310" r="58" fill="#d96c43"/><path d="M296 440c90-120 170-90 240-20s120 0 168-30v130H296z" fill="#8fa68a"/>
  <path d="M296 490c120-70 240 0 408-40v70H296z" fill="#4e6b5c"/><rect x="246" y="138" width="508" height="28" rx="5" fill="#b98f5e"/>
  <rect x="296" y="556" width="130" height="18" rx="4" fill="#3b3730"/>
  ${times(31, (at) => `<rect x="${298 + ((at + 2) % 7) * 60}" y="${610 + Math.floor((at + 2) / 7) * 48}" width="44" height="32" rx="5" fill="${at === 16 ? '#d96c43' : (at + 2) % 7 > 4 ? '#cdd8c8' : '#eee8da'}"/>`)}`;

const CAN = `
  ${shading('copper', '#a65a30', '#f2bb92', '#c9784a', '#a5562e', '#6f371c')}
  ${blurred('<ellipse cx="570" cy="782" rx="250" ry="38"/><ellipse cx="880" cy="706" rx="90" ry="16"/>', 0.4)}
  ${times(7, (at) => `<path transform="rotate(${at * 23 - 69} 860 590)" d="M860 590c-46-70-30-170 0-${220 - Math.abs(at - 3) * 22} 30 50 46 130 0 ${220 - Math.abs(at - 3) * 22}z" fill="${at % 2 ? '#4f7a52' : '#3b6342'}"/>`)}
  <path d="M796 580h128l-16 122c-20 12-76 12-96 0z" fill="#efe6d6"/>
  <path d="M370 710C230 690 250 400 96 330" fill="none" stroke="#a65a30" stroke-width="24" stroke-linecap="round"/>
  <path d="M370 704C236 682 254 396 98 326" fill="none" stroke="#e9a97c" stroke-width="7" stroke-linecap="round"/>
  <path d="M440 470C430 210 860 230 690 650" fill="none" stroke="#b98d3e" stroke-width="17" stroke-linecap="round"/>
  <path d="M372 470l-22 280c10 60 340 60 350 0l-22-280z" fill="url(#copper)"/>
  <ellipse cx="525" cy="470" rx="153" ry="34" fill="#e0a078"/><ellipse cx="545" cy="471" rx="96" ry="20" fill="#4a2412"/>
  <path d="M352 728c30 50 316 50 346 0M368 520c40 40 274 40 314 0" fill="none" stroke="#6f371c" stroke-width="3" opacity=".5"/>`;

const PICTURES = {
  'mug-blue': standing('#e9e2d6', '#d3c3ab', mug('#23405e', '#3d6890', '#7aa3c4')),
  'mug-sand': standing('#cfd8d5', '#b4c0bb', mug('#a88a60', '#d2b88e', '#efdebd')),
  pan: lying('#d8c4a8', PAN),
  dish: standing('#c8d3dc', '#a9b8c4', DISH),
  notebook: lying('#eadfd0', NOTEBOOK),
  'notebook-open': lying('#eadfd0', OPEN_NOTEBOOK),
  calendar: CALENDAR,
  can: standing('#d5ddcf', '#bcc6b2', CAN),
};

const blur = (id, radius) =>
  `<filter id="${id}" filterUnits="userSpaceOnUse" x="-200" y="-200" width="1400" height="1400"><feGaussianBlur stdDeviation="${radius}"/></filter>`;

mkdirSync(FOLDER, { recursive: true });
for (const [name, drawing] of Object.entries(PICTURES)) {
  const filters = blur('soft', 16) + blur('faint', 4);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="1200" viewBox="0 0 1000 1000">${filters}${drawing}</svg>`;
  const full = await sharp(Buffer.from(svg)).webp({ quality: 90 }).toBuffer();
  writeFileSync(`${FOLDER}/${name}.webp`, full);
  writeFileSync(`${FOLDER}/${name}-thumb.webp`, await shrink(full, SIDES.thumbnail));
}
